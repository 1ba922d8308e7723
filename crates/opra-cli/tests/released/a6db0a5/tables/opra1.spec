comp_table_file opra1/calculus/opra1.comp
converse_file opra1/calculus/opra1.conv
weights opra1/calculus/opra1.weights
identity s_0
calculus_size 20
