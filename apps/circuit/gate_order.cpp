#include "apps/circuit/gate_order.hpp"

#include <algorithm>
#include <boost/graph/adjacency_list.hpp>
#include <boost/graph/depth_first_search.hpp>

namespace culprit::circuit {
namespace {

/// Edges go from a gate to those that feed it.
using Graph = boost::adjacency_list<boost::vecS, boost::vecS, boost::directedS>;

class OrderRecorder : public boost::default_dfs_visitor {
 public:
  OrderRecorder(GateOrder& order, std::vector<std::size_t>& path) : order_(&order), path_(&path) {}

  void discover_vertex(std::size_t gate, const Graph& /*graph*/) { path_->push_back(gate); }
  void finish_vertex(std::size_t gate, const Graph& /*graph*/) {
    path_->pop_back();
    order_->gates.push_back(gate);
  }
  void back_edge(Graph::edge_descriptor edge, const Graph& graph) {
    if (order_->cycle.empty()) {
      const std::size_t first = boost::target(edge, graph);
      order_->cycle = {first};
      order_->cycle.insert(order_->cycle.end(), path_->rbegin(),
                           std::find(path_->rbegin(), path_->rend(), first));
    }
  }

 private:
  GateOrder* order_;
  std::vector<std::size_t>* path_;
};

}  // namespace

GateOrder order_gates(std::size_t gate_count, std::span<const Feed> feeds) {
  Graph graph(gate_count);
  for (const Feed feed : feeds) {
    boost::add_edge(feed.reader, feed.driver, graph);
  }
  GateOrder order;
  std::vector<std::size_t> path;
  std::vector<boost::default_color_type> colours(gate_count);
  boost::depth_first_search(graph, OrderRecorder(order, path), colours.data());
  return order;
}

}  // namespace culprit::circuit
