; name: pinwheel
; verdict: inconsistent
; - in its translation to OPRA, no directions for the headings and lines satisfy the relations and give every triangle one orientation
; - these 4 of its 4 constraints are enough
((O A l B)
 (O B l C)
 (O C l A)
 (A B r C))
