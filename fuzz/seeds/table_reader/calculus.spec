comp_table_file rows.comp
converse_file rows.conv
identity s_0
calculus_size 20
