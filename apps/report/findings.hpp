/// Parts that several reports have.
#pragma once

#include <map>
#include <string>
#include <vector>

namespace culprit::report {

/// Something that was asked for, and may be in a conflict.
struct Requirement {
  std::string label;  ///< In a diagnosis its id, and in abduction its kind, such as `goal`.
  std::string text;
  std::string file{};
  std::size_t line = 0;
};

/// The diagnoses that take one from each choice.
struct Family {
  std::vector<std::vector<std::string>> choices;
  double probability = 0;
  std::string count{};  ///< Of its diagnoses. It may be beyond any integer type.
};

/// What a reader can choose, to see it in the picture.
struct Ranked {
  Family family;
  std::string text;
  bool is_nested = false;  ///< It is a part of the last one that is not.
};

/// Words that the text and the page both show.
struct Section {
  std::string title;
  std::vector<std::string> lines;           ///< Leading spaces show how they nest.
  std::map<std::size_t, Ranked> choices{};  ///< By line.

  void add(std::string line, Ranked choice) {
    choices.emplace(lines.size(), std::move(choice));
    lines.push_back(std::move(line));
  }
};

/// `g1, and one of g3, g7, g9`
std::string family_text(const Family& family);

}  // namespace culprit::report
