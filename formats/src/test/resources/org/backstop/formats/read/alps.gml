graph [
  label "Alps"
  node [ id 0 label "Zürich" Longitude 8.54 Latitude 47.37 ]
  node [ id 1 label "Genève" Longitude 6.14 Latitude 46.2 ]
  node [ id 2 label "St Gallen" Longitude 9.38 Latitude 47.42 ]
  node [ id 3 label "Bern" Longitude 7.45 Latitude 46.95 ]
  edge [ source 0 target 1 metric 2.5 latency 1.5 capacity 10000 ]
  edge [ source 0 target 2 metric 1 latency 0.4 capacity 1000 ]
  edge [ source 1 target 3 metric 1 latency 0.7 capacity 1000 ]
  edge [ source 2 target 3 metric 2 latency 0.9 capacity 155.52 ]
]
