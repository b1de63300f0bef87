graph [
  label "NSFNET"
  comment "The T1 backbone: 14 sites at their city centres, 21 links"
  node [
    id 0
    label "Palo-Alto"
    Latitude 37.44
    Longitude -122.14
  ]
  node [
    id 1
    label "San-Diego"
    Latitude 32.72
    Longitude -117.16
  ]
  node [
    id 2
    label "Boulder"
    Latitude 40.01
    Longitude -105.27
  ]
  node [
    id 3
    label "Washington"
    Latitude 38.91
    Longitude -77.04
  ]
  node [
    id 4
    label "Atlanta"
    Latitude 33.75
    Longitude -84.39
  ]
  node [
    id 5
    label "Urbana-Champaign"
    Latitude 40.11
    Longitude -88.23
  ]
  node [
    id 6
    label "Ann-Arbor"
    Latitude 42.28
    Longitude -83.74
  ]
  node [
    id 7
    label "Lincoln"
    Latitude 40.81
    Longitude -96.70
  ]
  node [
    id 8
    label "Princeton"
    Latitude 40.35
    Longitude -74.66
  ]
  node [
    id 9
    label "Ithaca"
    Latitude 42.44
    Longitude -76.50
  ]
  node [
    id 10
    label "Pittsburgh"
    Latitude 40.44
    Longitude -80.00
  ]
  node [
    id 11
    label "Houston"
    Latitude 29.76
    Longitude -95.37
  ]
  node [
    id 12
    label "Salt-Lake-City"
    Latitude 40.76
    Longitude -111.89
  ]
  node [
    id 13
    label "Seattle"
    Latitude 47.61
    Longitude -122.33
  ]
  edge [
    source 0
    target 1
  ]
  edge [
    source 0
    target 12
  ]
  edge [
    source 0
    target 13
  ]
  edge [
    source 1
    target 11
  ]
  edge [
    source 1
    target 13
  ]
  edge [
    source 2
    target 7
  ]
  edge [
    source 2
    target 11
  ]
  edge [
    source 2
    target 12
  ]
  edge [
    source 3
    target 8
  ]
  edge [
    source 3
    target 9
  ]
  edge [
    source 3
    target 11
  ]
  edge [
    source 4
    target 10
  ]
  edge [
    source 4
    target 11
  ]
  edge [
    source 5
    target 7
  ]
  edge [
    source 5
    target 10
  ]
  edge [
    source 5
    target 13
  ]
  edge [
    source 6
    target 8
  ]
  edge [
    source 6
    target 9
  ]
  edge [
    source 6
    target 12
  ]
  edge [
    source 8
    target 10
  ]
  edge [
    source 9
    target 10
  ]
]
