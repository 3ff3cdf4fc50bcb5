add_layer(prolog)
embed_files(prolog library/*.pl)
target_link_libraries(culprit_prolog
  PUBLIC culprit_base absl::flat_hash_map absl::flat_hash_set Boost::headers GMP)

# GCC would otherwise merge the dispatch loop's indirect jumps back into one.
set_source_files_properties(machine/dispatch.cpp PROPERTIES COMPILE_OPTIONS
  "$<$<CXX_COMPILER_ID:GNU>:-fno-gcse>")
