name: alps
topology:
  defaults:
    kind: nokia_srlinux
  groups:
    servers: {kind: linux, image: alpine}
  nodes:
    Zürich:
    Genève: &router
      kind: linux
      image: frrouting/frr
    Bern:
      <<: *router
    pc1: {group: servers}
    pc2: {group: servers}
  links:
    - endpoints: ["Zürich:e1-1", "Genève:eth1"]
    - endpoints: ["Genève:eth2", "Zürich:e1-2"]
    - type: veth
      endpoints:
        - {node: Genève, interface: eth3}
        - {node: Bern, interface: eth1}
      vars: {bandwidth: 10 Gbps}
    - endpoints: ["pc1:eth1", "Zürich:e1-3"]
    - endpoints: ["Bern:eth2", "pc2:eth1"]
    - endpoints: ["Bern:eth3", "host:uplink"]
