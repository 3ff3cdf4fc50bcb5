/// Reads a network that pandapower has saved. Each of its tables is JSON inside a string.
#include <fmt/core.h>

#include <algorithm>
#include <filesystem>
#include <set>

#include "apps/kinds/power/builder.hpp"
#include "apps/kinds/power/readers.hpp"

namespace culprit::power {
namespace {

using data::Json;
using Type = data::JsonValue::Kind;

/// The `_object` of a saved value, whether or not that is in a string.
class Unwrapped {
 public:
  Unwrapped(const Json& saved, std::string label)
      : label_(std::move(label)), value_(&saved.at("_object").value()) {
    if (value_->kind == Type::String) {
      parsed_ = data::parse_json(value_->text, label_);
      value_ = &parsed_;
    }
  }
  Unwrapped(const Unwrapped&) = delete;
  Unwrapped& operator=(const Unwrapped&) = delete;

  [[nodiscard]] Json json() const { return {*value_, label_}; }

 private:
  std::string label_;
  data::JsonValue parsed_;
  const data::JsonValue* value_;
};

struct Record {
  std::string index;
  const std::vector<std::string>* columns;
  Json cells;

  [[nodiscard]] Json operator[](std::string_view column) const {
    const auto place =
        static_cast<std::size_t>(std::ranges::find(*columns, column) - columns->begin());
    if (place >= std::min(columns->size(), cells.value().items.size())) {
      cells.place().refuse(fmt::format("the column \"{}\" is missing.", column));
    }
    return cells.items()[place];
  }
  [[nodiscard]] std::string number(std::string_view column) const {
    return std::to_string((*this)[column].whole());
  }
};

class PandapowerReader {
 public:
  PandapowerReader(const Json& net, const std::string& file) : tables_(net, file), file_(file) {}

  Network read() {
    refuse_other_connections();
    for_each("bus", [&](const Record& bus) {
      builder_.add_node(bus.index, 0, where(bus));
      is_in_service_.push_back(bus["in_service"].truth());
    });
    for (const std::string table : {"ext_grid", "gen"}) {
      for_each(table, [&](const Record& plant) {
        if (const std::size_t node = bus_of(plant, "bus");
            plant["in_service"].truth() && is_in_service_[node]) {
          builder_.add_plant({table + plant.index, node}, where(plant));
        }
      });
    }
    std::set<std::string> switched_off;
    for_each("switch", [&](const Record& each) {
      if (const std::string type = each["et"].name();
          (type == "l" || type == "t") && !each["closed"].truth()) {
        switched_off.insert((type == "l" ? "line" : "trafo") + each.number("element"));
      }
    });
    for (const auto& [table, from, to] :
         {std::array{"line", "from_bus", "to_bus"}, {"trafo", "hv_bus", "lv_bus"}}) {
      for_each(table, [&, name = table, one = from, other = to](const Record& wire) {
        const std::string id = name + wire.index;
        add_wire(id, wire, one, other, wire["in_service"].truth() && !switched_off.contains(id));
      });
    }
    for_each("switch", [&](const Record& each) {
      if (each["et"].name() == "b") {
        add_wire("switch" + each.index, each, "bus", "element", each["closed"].truth());
      }
    });
    return builder_.finish(std::filesystem::path(file_).stem(), {file_});
  }

 private:
  static NetworkBuilder::Where where(const Record& record) {
    return [&record] { return record.cells.place(); };
  }

  std::size_t bus_of(const Record& record, std::string_view column) {
    return builder_.known_node(record.number(column), where(record));
  }

  void add_wire(std::string id, const Record& record, const char* from, const char* to,
                bool is_closed) {
    const graph::Edge ends{bus_of(record, from), bus_of(record, to)};
    builder_.add_wire(
        {std::move(id), ends, !is_closed || !is_in_service_[ends.from] || !is_in_service_[ends.to]},
        where(record));
  }

  void for_each(const std::string& name, const std::function<void(const Record&)>& visit) const {
    const std::optional<Json> saved = tables_.json().find(name);
    if (!saved) {
      return;
    }
    const Unwrapped table(*saved, fmt::format("{}: the table {}", file_, name));
    std::vector<std::string> columns;
    for (const Json& column : table.json().at("columns").items()) {
      columns.push_back(column.scalar());
    }
    const std::vector<Json> indices = table.json().at("index").items();
    const std::vector<Json> rows = table.json().at("data").items();
    if (indices.size() != rows.size()) {
      table.json().place().refuse("\"index\" and \"data\" differ in length.");
    }
    for (std::size_t place = 0; place < rows.size(); ++place) {
      visit({indices[place].value().text, &columns, rows[place]});
    }
  }

  /// A table that names two buses in a row joins them, whatever version of pandapower brought it.
  void refuse_other_connections() const {
    const Json tables = tables_.json();
    for (std::size_t place = 0; place < tables.keys().size(); ++place) {
      const std::string& name = tables.keys()[place];
      const Json saved = tables.member(place);
      const std::optional<Json> type =
          saved.kind() == Type::Object ? saved.find("_class") : std::nullopt;
      if (!type || type->scalar() != "DataFrame" || name == "line" || name == "trafo" ||
          name.starts_with("res_")) {
        continue;
      }
      for_each(name, [&](const Record& record) {
        const auto is_bus = [](const std::string& column) {
          return column == "bus" || column.ends_with("_bus") ||
                 column.find("bus_dc") != std::string::npos;
        };
        if (std::ranges::count_if(*record.columns, is_bus) > 1) {
          data::Place{file_}.refuse(fmt::format(
              "the table {} connects buses, and is not supported.", data::in_quotes(name)));
        }
      });
    }
  }

  Unwrapped tables_;
  const std::string& file_;
  NetworkBuilder builder_;
  std::vector<bool> is_in_service_;
};

}  // namespace

Network read_pandapower(const Json& net, const std::string& file) {
  return PandapowerReader(net, file).read();
}

}  // namespace culprit::power
