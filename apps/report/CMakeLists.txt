add_layer(report)
target_link_libraries(culprit_report PUBLIC fmt::fmt
                                     PRIVATE $<BUILD_INTERFACE:nlohmann_json::nlohmann_json>)
