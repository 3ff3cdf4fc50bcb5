add_layer(custom)
embed_files(custom *.pl)
target_link_libraries(culprit_custom PUBLIC culprit_investigation)
