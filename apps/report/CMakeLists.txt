add_layer(report)
target_link_libraries(culprit_report PRIVATE fmt::fmt nlohmann_json::nlohmann_json)
