skyglean_add_part()
# As one unit, so that the small steps which each device takes through these files are inlined.
set_target_properties(skyglean_world PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
target_compile_options(skyglean_world PRIVATE -Wno-psabi)  # a note on the alignment of Frame
