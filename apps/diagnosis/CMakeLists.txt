add_layer(diagnosis)
embed_files(diagnosis *.pl)
target_link_libraries(culprit_diagnosis PUBLIC culprit_abduction culprit_graph culprit_input
                                               culprit_report)
