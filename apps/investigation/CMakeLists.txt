add_layer(investigation)
embed_files(investigation *.pl)
target_link_libraries(culprit_investigation PUBLIC culprit_abduction culprit_data culprit_report)
