add_layer(report)
target_link_libraries(culprit_report PUBLIC fmt::fmt PRIVATE nlohmann_json::nlohmann_json)
