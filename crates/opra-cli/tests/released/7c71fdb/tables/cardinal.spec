comp_table_file cardinal/calculus/cardinal.comp
converse_file cardinal/calculus/cardinal.conv
weights cardinal/calculus/cardinal.weights
identity EQ
calculus_size 9
