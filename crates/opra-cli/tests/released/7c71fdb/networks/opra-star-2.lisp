; name: opra-star-2
; verdict: realizable
; - checked exactly. Rounded for reading:
; - A = (-6.670808, -1.095207) heading   9.1805°
; - B = (-6.372115, -0.199129) heading   9.1805°
; - C = ( 0.796514,  1.393900) heading 357.8964°
((A P_1_5 B)
 (B -_1_5 C))
