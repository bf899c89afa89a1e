\Problem name: single-part
Minimize
 objective: 0 delta(1) + 0 delta(2) + 0 delta(3) + 0 delta(4) + 0 delta(5) + 0 delta(6) + 0 delta(7)
   + 0 delta(8) + 0 b + 0 c
Subject To
 completion_time: c - b = 2
 idle_after_completion(1): c - 8 delta(1) >= -7
 idle_after_completion(2): c - 8 delta(2) >= -6
 idle_after_completion(3): c - 8 delta(3) >= -5
 idle_after_completion(4): c - 8 delta(4) >= -4
 idle_after_completion(5): c - 8 delta(5) >= -3
 idle_after_completion(6): c - 8 delta(6) >= -2
 idle_after_completion(7): c - 8 delta(7) >= -1
 idle_after_completion(8): c - 8 delta(8) >= 0
 idle_before_beginning(1): b + 8 delta(1) <= 9
 idle_before_beginning(2): b + 8 delta(2) <= 10
 idle_before_beginning(3): b + 8 delta(3) <= 11
 idle_before_beginning(4): b + 8 delta(4) <= 12
 idle_before_beginning(5): b + 8 delta(5) <= 13
 idle_before_beginning(6): b + 8 delta(6) <= 14
 idle_before_beginning(7): b + 8 delta(7) <= 15
 idle_before_beginning(8): b + 8 delta(8) <= 16
 processing_time: delta(1) + delta(2) + delta(3) + delta(4) + delta(5) + delta(6) + delta(7)
   + delta(8) = 3
Bounds
 1 <= b <= 8
 1 <= c <= 8
Generals
 b
 c
Binaries
 delta(1)
 delta(2)
 delta(3)
 delta(4)
 delta(5)
 delta(6)
 delta(7)
 delta(8)
End
