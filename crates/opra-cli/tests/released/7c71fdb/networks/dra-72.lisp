; name: dra-72
; verdict: realizable
; - checked exactly. Rounded for reading:
; - a = (20, 19) to (-10, 15)
; - b = (-10, 15) to (3, -12)
; - c = (-27, -14) to (-52, -2)
((a ells b)
 (b rrrr c))
