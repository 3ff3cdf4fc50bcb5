add_layer(chr)
embed_files(chr library/*.pl)
target_link_libraries(culprit_chr PUBLIC culprit_prolog)
