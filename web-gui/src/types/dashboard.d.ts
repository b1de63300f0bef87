// The dashboard's own shapes.

type Point = [number, number];
type Child = Node | string | number | null | undefined | false | Child[];
type Tone = "good" | "warn" | "bad" | "info" | "quiet";
type Tab = "timeline" | "loss" | "members" | "loads" | "rules" | "schemes";

/** How a state is shown: by word and shape as well as by colour. */
interface Look {
  label: string;
  tone: Tone;
  icon: string;
}

/** The centre is a longitude and a latitude, or a grid's x and y. */
interface Disc {
  kind: "disc";
  centre: Point;
  radius: number;
}
type Picked = { kind: "link"; key: string } | { kind: "switch"; id: string } | { kind: "risk"; name: string } | Disc;

interface Topology extends Network {
  switchById: Map<string, Switch>;
  linkByKey: Map<string, Link>;
  /** By link key: the names of its ends, with ports only where they are needed to tell links apart. */
  linkNames: Map<string, string>;
  /** By the addresses and ids that may stand for a host in a declaration. */
  hostNames: Map<string, string>;
}

interface State {
  overview: Overview | null;
  network: Topology | null;
  /** Why the last poll failed; empty if it did not. */
  offline: string;
  /** Why the user's last action failed. */
  complaint: string;
  stream: string | null;
  /** The chosen stream's route when the network was last whole. */
  earlier: Arc[];
  /** The share of the chosen stream's packets that arrived, poll by poll. */
  delivery: { time: number; share: number }[];
  picked: Picked | null;
  whatIf: WhatIf | Error | null;
  filter: string;
  loads: LinkLoad[] | null;
  spread: boolean;
  tab: Tab;
  events: LogEvent[] | null;
  rules: SwitchRules[] | null;
  /** Only the writer knows who has joined; elsewhere that is null. */
  members: { joined: MemberRow[] | null; followed: FollowedRow[] } | null;
  loss: { rows: LossRow[]; key: string | null; windows: LossWindow[] } | null;
}

/** A state in which both first answers have come. */
type Loaded = State & { overview: Overview; network: Topology };

interface Layout {
  /** By switch id, in pixels before zooming. */
  points: Map<string, Point>;
  /** By link key, from its end a to its end b. */
  lines: Map<string, Point[]>;
  /** Null unless the picture is a map, on which a disaster can be placed. */
  map: {
    project(place: Point): Point;
    invert(point: Point): Point;
    distance(a: Point, b: Point): number;
    /** The place on a disc's rim that is east of its centre. */
    rim(disc: Disc): Point;
    outline(disc: Disc): string;
    graticule: string;
  } | null;
}
