; name: open
; verdict: closed-scenario
; - a closed scenario may still be impossible to draw; `opra realize` looks for coordinates
((A 0_4 B)
 (A 0_4 |c d|)
 (A 7_7 lone)
 (B 0_4 |c d|)
 (B 7_7 lone)
 (|c d| 7_7 lone))
