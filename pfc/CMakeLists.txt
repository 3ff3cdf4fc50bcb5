add_layer(pfc)
embed_files(pfc library/*.pl)
target_link_libraries(culprit_pfc PUBLIC culprit_prolog)
