skyglean_add_models(Boost::headers)
