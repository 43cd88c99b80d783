skyglean_add_part()
