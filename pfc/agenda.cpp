#include "pfc/agenda.hpp"

#include <algorithm>

namespace culprit::pfc {

void Agenda::reverse_above(std::size_t floor) {
  std::reverse(tasks_.begin() + static_cast<std::ptrdiff_t>(floor), tasks_.end());
}

std::optional<Task> Agenda::pop(std::size_t floor) {
  while (tasks_.size() > floor) {
    Task task = std::move(tasks_.back());
    tasks_.pop_back();
    if (pace != Pace::Halted || task.kind == Task::Kind::Conclude) {
      return task;
    }
    put_off_.push_back(std::move(task));
  }
  return std::nullopt;
}

void Agenda::put_off(std::size_t floor) {
  for (; tasks_.size() > floor; tasks_.pop_back()) {
    put_off_.push_back(std::move(tasks_.back()));
  }
}

bool Agenda::resume() {
  const bool has_any = !put_off_.empty();
  for (; !put_off_.empty(); put_off_.pop_back()) {
    tasks_.push_back(std::move(put_off_.back()));
  }
  return has_any;
}

void Agenda::schedule(Handle<Fact> fact) {
  if (search == Search::Direct && pace == Pace::Running) {
    push({Task::Kind::Announce, {}, fact});
  } else {
    queue_.push_back(fact);
  }
}

std::optional<Handle<Fact>> Agenda::dequeue() {
  if (queue_.empty()) {
    return std::nullopt;
  }
  const Handle<Fact> next = search == Search::Depth ? queue_.back() : queue_.front();
  search == Search::Depth ? queue_.pop_back() : queue_.pop_front();
  return next;
}

bool Agenda::dequeue(Handle<Fact> chosen) {
  return std::erase_if(queue_, [&](Handle<Fact> fact) { return fact.bits == chosen.bits; }) > 0;
}

void Agenda::clear() {
  tasks_.clear();
  put_off_.clear();
  queue_.clear();
  errands.clear();
  pace = Pace::Running;
}

}  // namespace culprit::pfc
