/// Reads networks and the calls about them. Everything here throws `InputError` for bad input.
#pragma once

#include "apps/data/model_header.hpp"
#include "apps/data/observations.hpp"
#include "apps/kinds/power/network.hpp"

namespace culprit::power {

Network read_json_network(const data::Json& model, const std::string& fallback_name,
                          const Warn& warn);
Network read_matpower(std::string_view text, const std::string& file);
Network read_pandapower(const data::Json& net, const std::string& file);

/// Warns of the nodes that have no power even when nothing is faulty.
void warn_of_dead_nodes(const Network& network, const data::Place& file, const Warn& warn);

void write_json(const Network& network, data::ModelText& text);

/// The nodes, and then `reliability` unless a node is called that.
std::vector<std::string> observable_names(const Network& network);
std::vector<Call> read_calls(const Network& network,
                             std::span<const data::Observation> observations);

}  // namespace culprit::power
