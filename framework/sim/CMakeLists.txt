skyglean_add_part()
# Always one unit, so that the small steps which each frame takes through these files are inlined.
set_target_properties(skyglean_sim PROPERTIES UNITY_BUILD ON)
target_compile_options(skyglean_sim PRIVATE -Wno-psabi)  # a note on the alignment of Frame
# Under a sanitizer, [[gnu::flatten]] takes minutes and gigabytes to compile.
target_compile_definitions(skyglean_sim PRIVATE $<$<CONFIG:Sanitize>:flatten=hot>)
