 01/01/20 ZÜRICH               100.0  2020 W Three buses
BUS DATA FOLLOWS                            30 ITEMS
   1 Zürich    HV  1  1  3 1.000    0.0      0.0      0.0
   2 Genève    HV  1  1  0 1.000    0.0     10.0      5.0
   7 Bern      LV  1  1  0 1.000    0.0     20.0      5.0
-999
BRANCH DATA FOLLOWS                          2 ITEMS
   1    2  1  1 1 0  0.01      0.05        0.0
   1    2  1  1 2 0  0.01      0.05        0.0
   2    7  1  1 1 0  0.02      0.08        0.0
-999
END OF DATA
