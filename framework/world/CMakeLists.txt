skyglean_add_part()
# As one unit, the small steps that each device takes through these files are inlined.
set_target_properties(skyglean_world PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
target_compile_options(skyglean_world PRIVATE
                       $<$<CXX_COMPILER_ID:GNU>:--param=max-inline-insns-auto=150>)
