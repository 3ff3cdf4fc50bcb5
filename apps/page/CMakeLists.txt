add_layer(page)
embed_files(page assets/*)
target_link_libraries(culprit_page PUBLIC culprit_prolog culprit_report)
