add_layer(report)
embed_files(report page/assets/*)
target_link_libraries(culprit_report PUBLIC culprit_base
                                            $<BUILD_INTERFACE:nlohmann_json::nlohmann_json>)
