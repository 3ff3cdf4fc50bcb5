add_layer(prolog)
embed_files(prolog library/*.pl)
target_link_libraries(culprit_prolog
  PUBLIC culprit_base absl::flat_hash_map absl::flat_hash_set GMP)

# GCC would otherwise merge the dispatch loop's indirect jumps, and read two cells at once that were
# just written one by one, which stalls the processor.
set(dispatch_options -fno-gcse -fno-tree-vectorize
  -falign-jumps=32 --param=max-goto-duplication-insns=32)
set_source_files_properties(machine/dispatch.cpp PROPERTIES COMPILE_OPTIONS
  "$<$<CXX_COMPILER_ID:GNU>:${dispatch_options}>")
