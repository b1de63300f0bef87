// The answers of the REST API (docs/rest.md), as the dashboard, the overlay and the tests see them.

type StreamKind = "group" | "demand";
type StreamState = "WAITING" | "PENDING" | "PROTECTED" | "EXPOSED" | "DOWN";
type Fate = "UNAFFECTED" | "SWITCHES" | "CONTROLLER" | "NEW_PLAN" | "CUT_OFF";

interface Switch {
  id: string;
  name: string;
  x?: number;
  y?: number;
  estimated?: boolean;
}
interface Link {
  key: string;
  name: string;
  a: string;
  b: string;
  oneWay: boolean;
  metric: number;
  latencyMs: number;
  mbps: number | null;
}
interface Endpoint {
  switch: string;
  name: string;
  port: number;
  ip: string | null;
  addresses: string[];
  mac: string | null;
  vlan: number;
}
interface Network {
  version: string;
  map: "globe" | "grid" | "none";
  switches: Switch[];
  links: Link[];
  hosts: Endpoint[];
}
interface Arc {
  link: string;
  from: string;
  to: string;
  second?: boolean;
}
interface Failure {
  links: string[];
  switches: string[];
}

/** The keys that say which packets a stream means. */
type HeaderKey =
  "ethType" | "vlan" | "sourceMac" | "sourcePrefix" | "destinationPrefix" | "protocol" | "udpPort" | "tcpPort" | "dscp";
interface StreamSpec extends Partial<Record<HeaderKey, string | number>> {
  name: string;
  scheme?: string;
  address?: string;
  source?: string;
  receivers?: string[];
  from?: string;
  to?: string;
  mbps?: number;
  maxDelayMs?: number;
  twin?: string;
  bothWays?: boolean;
  path?: string[];
}
interface Stream extends StreamSpec {
  kind: StreamKind;
  origin: string;
  state: StreamState;
  reasons: string[];
}
interface StreamEnd extends Endpoint {
  role: "source" | "receiver";
  served?: boolean;
  skewMs?: number;
}
interface StreamDetail extends Stream {
  ends: StreamEnd[];
  route: Arc[];
  returnRoute?: Arc[];
  primary: Arc[];
  backups: Arc[];
}

interface Scheme {
  name: string;
  kind: StreamKind | null;
  kinds: StreamKind[];
  rules: number;
  groups: number;
  problem: string;
  notes: string[];
  state: "IDLE" | "PLANNING" | "INSTALLING" | "ACTIVE" | "RECOVERING" | "BLOCKED";
}
interface LinkHealth {
  key: string;
  link: string;
  state: "DOWN" | "LOSSY" | "HELD";
  reason: string;
}
interface Packets {
  stream: string;
  sent: number;
  expected: number;
  received: number;
}
interface Simulation extends Failure {
  loss: Record<string, number>;
  packets: Packets[];
  viewers: boolean;
}

interface Overview {
  settled: boolean;
  healthy: boolean;
  writer: string;
  switches: number;
  cables: number;
  warnings: string[];
  schemes: Scheme[];
  streams: Stream[];
  links: LinkHealth[];
  down: Failure;
  risks: (Failure & { name: string })[];
  loss: Record<string, number>;
  tables: string[];
  stream: StreamDetail | null;
  networkVersion: string;
  mayChange: boolean;
  simulation: Simulation | null;
}

interface Target {
  links?: string[];
  switches?: string[];
  risks?: string[];
  centre?: string;
  radius?: number;
}
interface Outcome {
  name: string;
  scheme: string;
  fate: Fate;
  sentTwice?: boolean;
  receivers: (Endpoint & { fate: Fate })[];
  route: Arc[];
  returnRoute?: Arc[];
}
interface WhatIf extends Failure {
  unaffected: number;
  streams: Outcome[];
  overloads: LinkLoad[];
}
/** One direction of a link under one failure. The capacity is null where it is unknown. */
interface LinkLoad {
  key: string;
  from: string;
  to: string;
  failure: string;
  mbps: number;
  capacity: number | null;
}

interface LogEvent {
  time: string;
  type: string;
  subject: string;
  millis: number | null;
  detail: string;
}
interface SwitchRules {
  switch: string;
  name: string;
  rules: number;
  groups: number;
  schemes: Record<string, { rules: number; groups: number }>;
}
interface MemberRow {
  port: string;
  vlan: number | null;
  group: string;
  mode: "include" | "exclude";
  sources: string[];
  version: string;
  expiresS: number;
}
interface FollowedRow {
  what: string;
  streams: string[];
  leftAlone: string | null;
}
interface LossRow {
  link: string;
  key: string | null;
  state: string;
  loss: number | null;
  totalSent: number;
  totalLost: number;
  note: string | null;
}
interface LossWindow {
  time: string;
  link: string;
  loss: number | null;
  sent: number;
  lost: number;
}
