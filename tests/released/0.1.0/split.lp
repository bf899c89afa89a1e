\Problem name: split
Minimize
 objective: 0 x(0)
Subject To
 total: 1009 x(0) + 1213 x(1) + 1531 x(2) + 1777 x(3) + 2003 x(4) + 2411 x(5) + slack = 4900
Bounds
 0 <= slack <= 5000
Generals
 slack
Binaries
 x(0)
 x(1)
 x(2)
 x(3)
 x(4)
 x(5)
End
