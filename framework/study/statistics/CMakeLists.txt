skyglean_add_part(Boost::headers)
