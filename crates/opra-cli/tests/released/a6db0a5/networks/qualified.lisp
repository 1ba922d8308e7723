; name: scene
; verdict: realizable
((|north gate| 1_3 |=B|)
 (|north gate| s_2 |c|)
 (|north gate| 7_7 |C|)
 (|=B| 3_7 |c|)
 (|=B| 5_7 |C|)
 (|c| 5_7 |C|))
