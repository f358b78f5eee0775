#include "text/json.hpp"

#include <algorithm>
#include <set>

#include "poise/errors.hpp"
#include "text/stray_bytes.hpp"
#include "text/words.hpp"

namespace poise {
namespace {

constexpr std::size_t max_keys = 1000;

/// The index after the string whose opening quote is at `start`.
std::size_t string_end(std::string_view text, std::size_t start) {
  std::size_t at = start + 1;
  while (at < text.size() && text[at] != '"') {
    at += text[at] == '\\' ? 2 : 1;
  }
  return std::min(at + 1, text.size());
}

/// The length of the comment or the no-break space that `rest` starts with.
std::size_t ignorable_length(std::string_view rest) {
  if (rest.starts_with("//") || rest.starts_with('#')) {
    return std::min(rest.find('\n'), rest.size());
  }
  if (rest.starts_with("/*")) {
    const auto end = rest.find("*/", 2);
    return end == std::string_view::npos ? 0 : end + 2;
  }
  return rest.starts_with("\u00A0") ? 2 : 0;
}

/// Blanks comments and trailing commas, so that everything else keeps its place.
std::string strict_json(std::string_view source) {
  std::string text(source);
  constexpr auto none = std::string::npos;
  std::size_t comma = none;
  char previous = '[';
  for (std::size_t at = 0; at < text.size();) {
    const char letter = text[at];
    if (const std::size_t length = ignorable_length(source.substr(at)); length > 0) {
      text.replace(at, length, length, ' ');
      at += length;
      continue;
    }
    if (letter != ' ' && letter != '\t' && letter != '\n') {
      if ((letter == ']' || letter == '}') && comma != none) {
        text[comma] = ' ';
      }
      comma = letter == ',' && previous != '[' && previous != '{' ? at : none;
      previous = letter;
    }
    at = letter == '"' ? string_end(text, at) : at + 1;
  }
  return text;
}

std::string hint(std::string_view line) {
  if (line.find("\u201C") != std::string_view::npos || line.find('\'') != std::string_view::npos) {
    return " Names and strings need straight double quotes (\").";
  }
  return line.find('\\') != std::string_view::npos ? " In a string, write a backslash twice." : "";
}

/// Finds what the parser itself would let pass or could not survive, and words its errors.
class Checker : public Json::json_sax_t {
 public:
  explicit Checker(std::string_view source) : source_(source) {}

  bool null() override { return element(); }
  bool boolean(bool /*value*/) override { return element(); }
  bool number_integer(number_integer_t /*value*/) override { return element(); }
  bool number_unsigned(number_unsigned_t /*value*/) override { return element(); }
  bool number_float(number_float_t /*value*/, const string_t& /*text*/) override {
    return element();
  }
  bool string(string_t& /*value*/) override { return element(); }
  bool binary(binary_t& /*value*/) override { return element(); }
  bool start_object(std::size_t /*size*/) override { return enter(); }
  bool start_array(std::size_t /*size*/) override { return enter(); }
  bool end_object() override { return leave(); }
  bool end_array() override { return leave(); }

  bool key(string_t& name) override {
    Level& level = levels_.back();
    level.current = name;
    if (!level.keys.insert(name).second) {
      throw InputError("the key \"" + path() + "\" is repeated. Give it once.");
    }
    if (level.keys.size() > max_keys) {
      throw InputError("an object has more keys than the limit, " + std::to_string(max_keys) + ".");
    }
    return true;
  }

  bool parse_error(std::size_t position, const std::string& /*token*/,
                   const Json::exception& error) override {
    const std::string_view before = source_.substr(0, position - 1);
    const std::size_t start = before.rfind('\n') + 1;
    const auto column = 1 + std::count_if(before.begin() + start, before.end(),
                                          [](char byte) { return (byte & 0xC0) != 0x80; });
    const auto line = source_.substr(start, source_.find('\n', start) - start);
    std::string reason = error.what();
    const auto dash = reason.find(" - ");
    reason.erase(0, dash != std::string::npos ? dash + 3 : reason.find("] ") + 2);
    reason = excerpt(reason.substr(0, reason.find("; last read")));
    throw InputError("line " + std::to_string(1 + std::count(before.begin(), before.end(), '\n')) +
                     ", column " + std::to_string(column) + ": broken JSON: " + reason + "." +
                     hint(line) + "\n  " + excerpt(trimmed(line)));
  }

 private:
  struct Level {
    std::set<std::string> keys;
    std::string current;
    int elements = 0;
  };

  bool element() {
    if (!levels_.empty() && levels_.back().keys.empty()) {
      levels_.back().current = std::to_string(levels_.back().elements++);
    }
    return true;
  }
  bool enter() {
    element();
    if (levels_.size() == max_json_depth) {
      throw InputError("the nesting at \"" + path() + "\" is too deep; the limit is " +
                       std::to_string(max_json_depth) + " levels.");
    }
    levels_.emplace_back();
    return true;
  }
  bool leave() {
    levels_.pop_back();
    return true;
  }
  [[nodiscard]] std::string path() const {
    std::string dotted;
    for (const Level& level : levels_) {
      dotted = key_path(dotted, level.current);
    }
    return excerpt(dotted);
  }

  std::string_view source_;
  std::vector<Level> levels_;
};

void change_strings(Json& value, std::string (*change)(std::string_view)) {
  if (value.is_string()) {
    value = change(value.get_ref<const std::string&>());
  } else if (value.is_structured()) {
    for (Json& item : value) {
      change_strings(item, change);
    }
  }
}

std::string one_line(Json value) {
  change_strings(value, stray_bytes::wrapped);
  return stray_bytes::from_writer(value.dump(-1, ' ', false, Json::error_handler_t::replace));
}

std::string with_words_quoted(std::string_view text) {
  std::string result;
  for (std::size_t at = 0; at < text.size();) {
    const std::size_t end = text[at] == '"' ? string_end(text, at)
                                            : std::max(text.find_first_of("[]{},: \t", at), at + 1);
    const std::string word(text.substr(at, end - at));
    const bool is_plain = word.find_first_of("[]{},: \t\"") == 0 || Json::accept(word);
    result += is_plain ? word : one_line(word);
    at = end;
  }
  return result;
}

void print(const Json& value, const std::string& indent, std::string& text) {
  if (!value.is_structured() || value.empty()) {
    text += one_line(value);
    return;
  }
  const bool is_flat =
      value.is_array() &&
      std::none_of(value.begin(), value.end(), [](const Json& item) { return item.is_object(); });
  const std::string inner = indent + "  ";
  text += value.is_array() ? '[' : '{';
  for (auto item = value.begin(); item != value.end(); ++item) {
    if (item != value.begin()) {
      text += is_flat ? ", " : ",";
    }
    text += is_flat ? "" : "\n" + inner;
    text += value.is_object() ? one_line(item.key()) + ": " : "";
    print(*item, inner, text);
  }
  text += is_flat ? "" : "\n" + indent;
  text += value.is_array() ? ']' : '}';
}

}  // namespace

Json parse_json(std::string_view text) {
  const std::string source = stray_bytes::for_parser(text);
  const std::string strict = strict_json(source);
  Checker checker(source);
  Json::sax_parse(strict, &checker);
  Json value = Json::parse(strict);
  change_strings(value, stray_bytes::unwrapped);
  return value;
}

Json parse_value(std::string_view text) {
  const std::string value(trimmed(text));
  if (value.starts_with('[') || value.starts_with('{')) {
    return parse_json(with_words_quoted(value));
  }
  return Json::accept(stray_bytes::for_parser(value)) ? parse_json(value) : Json(value);
}

std::string pretty_json(const Json& value) {
  std::string text;
  print(value, "", text);
  return text;
}

std::string shown(const Json& value) { return excerpt(one_line(value)); }

std::string key_path(const std::string& parent, const std::string& name) {
  return parent.empty() ? name : parent + "." + name;
}

void refuse(const std::string& key, const Json& value, const std::string& expected) {
  throw InputError(key + " is " + shown(value) + ", but must be " + expected + ".");
}

}  // namespace poise
