; name: cardinal
; verdict: realizable
; - checked exactly. Rounded for reading:
; - A = (0.94845, -0.175336)
; - B = (0.94845, -0.387399)
; - C = (0.006683, -0.199714)
((A N B)
 (B SE C))
