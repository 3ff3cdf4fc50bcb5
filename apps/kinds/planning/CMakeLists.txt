add_layer(planning)
embed_files(planning theory/*.pl)
target_link_libraries(culprit_planning PUBLIC culprit_investigation)
