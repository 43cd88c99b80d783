skyglean_add_models()
skyglean_add_folders()
# The loops here are over a handful of messages, which vectorising only slows down.
target_compile_options(skyglean_plugins_policy PRIVATE -fno-tree-vectorize)
