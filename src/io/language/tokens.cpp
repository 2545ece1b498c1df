#include "io/language/tokens.hpp"

#include <algorithm>
#include <array>

#include "io/language/sizes.hpp"
#include "io/text/text.hpp"
#include "io/text/timestamp.hpp"

namespace crewpair::language {
namespace {

constexpr std::string_view date_shape = "0000-00-00";
constexpr std::string_view no_break_space = "\u00a0";

using Spelling = std::pair<std::string_view, std::string_view>;

/// Each with the symbol that it stands for. Longer ones come first.
constexpr auto symbols = std::to_array<Spelling>({{"<=", "<="},
                                                  {">=", ">="},
                                                  {"==", "=="},
                                                  {"!=", "!="},
                                                  {"<>", "!="},
                                                  {"\u2264", "<="},
                                                  {"\u2265", ">="},
                                                  {"\u2260", "!="},
                                                  {"=", "=="},
                                                  {"<", "<"},
                                                  {">", ">"},
                                                  {"+", "+"},
                                                  {"-", "-"},
                                                  {"*", "*"},
                                                  {"/", "/"},
                                                  {"(", "("},
                                                  {")", ")"},
                                                  {",", ","},
                                                  {".", "."}});

/// What other languages write, and what to write here.
constexpr auto foreign_symbols = std::to_array<Spelling>({{"=<", "<="},
                                                          {"=>", ">="},
                                                          {"&", "and"},
                                                          {"|", "or"},
                                                          {"!", "not"},
                                                          {"[", "("},
                                                          {"{", "("},
                                                          {"%", "/ 100"},
                                                          {"\u201c", "\""},
                                                          {"\u2018", "'"},
                                                          {"\u2013", "-"},
                                                          {"\u2212", "-"}});

bool is_digit(char c) {
    return c >= '0' && c <= '9';
}

bool has_date_shape(std::string_view text) {
    return std::equal(text.begin(), text.end(), date_shape.begin(), date_shape.end(),
                      [](char c, char shape) { return shape == '0' ? is_digit(c) : c == shape; });
}

const Spelling* spelling_at(std::span<const Spelling> table, std::string_view text) {
    const auto found =
        std::find_if(table.begin(), table.end(), [&](const Spelling& one) { return text.starts_with(one.first); });
    return found == table.end() ? nullptr : &*found;
}

/// Takes the tokens of one line in turn.
class Scanner {
public:
    Scanner(std::string_view rest, Position at) : rest_(rest), at_(at) {}

    /// Passes over blanks, and says whether a token follows.
    bool has_more() {
        while (rest_.starts_with(' ') || rest_.starts_with('\t') || rest_.starts_with(no_break_space))
            skip(rest_.starts_with(no_break_space) ? no_break_space.size() : 1);
        return !rest_.empty() && rest_[0] != '#' && rest_[0] != ';';
    }

    Token next() {
        if (rest_[0] == '"' || rest_[0] == '\'') return quoted_text();
        if (is_digit(rest_[0])) return numeral();
        const Spelling* foreign = spelling_at(foreign_symbols, rest_);
        if (foreign != nullptr && !rest_.starts_with("!="))
            throw Fault(at_, fmt::format("'{}' has no meaning here; write '{}'", foreign->first, foreign->second));
        if (const Spelling* symbol = spelling_at(symbols, rest_)) {
            Token token = take(Token::Kind::symbol, symbol->first.size());
            token.text = symbol->second;
            return token;
        }
        if (is_word_character(rest_[0])) return take(Token::Kind::word, end_of_word(0));
        const bool is_visible = rest_[0] > ' ' && rest_[0] <= '~';
        throw Fault(at_, is_visible ? fmt::format("'{}' has no meaning here", rest_[0])
                                    : "a control character has no meaning here");
    }

private:
    void skip(std::size_t bytes) {
        at_.column += column_of(rest_, bytes) - 1;
        rest_.remove_prefix(bytes);
    }

    Token take(Token::Kind kind, std::size_t bytes, double value = 0) {
        Token token{kind, at_, std::string(rest_.substr(0, bytes)), value};
        if (value > sizes::number)
            throw Fault(at_, fmt::format("'{}' is too large; the limit is {}", shorten(token.text), sizes::number));
        skip(bytes);
        return token;
    }

    [[nodiscard]] std::size_t end_of_word(std::size_t from) const {
        const auto goes_on = [&](std::string_view text) {
            return is_word_character(text[0]) && !text.starts_with(no_break_space) &&
                   spelling_at(symbols, text) == nullptr;
        };
        while (from < rest_.size() && goes_on(rest_.substr(from))) ++from;
        return from;
    }

    [[nodiscard]] std::size_t end_of_digits(std::size_t from) const {
        return std::min(rest_.find_first_not_of("0123456789", from), rest_.size());
    }

    Token quoted_text() {
        const std::size_t close = rest_.find(rest_[0], 1);
        if (close == std::string_view::npos) throw Fault(at_, "a quotation mark opens here and never closes");
        Token token = take(Token::Kind::text, close + 1);
        token.text = token.text.substr(1, close - 1);
        return token;
    }

    /// Anything that begins with a digit, which the names of fleets do too.
    Token numeral() {
        if (const std::string_view date = rest_.substr(0, date_shape.size()); has_date_shape(date)) {
            if (const auto days = parse_date(date)) return take(Token::Kind::date, date.size(), *days);
            throw Fault(at_, fmt::format("'{}' is no date; write year, month and day, as in 2022-05-14", date));
        }
        std::size_t digits = end_of_digits(0);
        if (rest_.substr(digits).starts_with(':')) {
            const std::string_view clock = rest_.substr(0, end_of_word(digits + 1));
            if (const auto minutes = parse_clock(clock)) return take(Token::Kind::clock, clock.size(), *minutes);
            throw Fault(at_, fmt::format("'{}' is no time; write hours and minutes, as in 08:30", shorten(clock)));
        }
        if (rest_.substr(digits).starts_with('.') && end_of_digits(digits + 1) > digits + 1)
            digits = end_of_digits(digits + 1);
        const double number = parse_number(rest_.substr(0, digits)).value_or(infinity);
        const std::size_t end = end_of_word(digits);
        if (end == digits) return take(Token::Kind::number, end, number);
        const auto unit = minutes_in(rest_.substr(digits, end - digits));
        return unit ? take(Token::Kind::duration, end, number * *unit) : take(Token::Kind::word, end);
    }

    std::string_view rest_;
    Position at_;
};

}  // namespace

void add_tokens(std::string_view line, int line_number, std::size_t from, std::vector<Token>& tokens) {
    Scanner scanner(line.substr(from), {line_number, column_of(line, from)});
    while (scanner.has_more()) {
        tokens.push_back(scanner.next());
        if (tokens.size() > sizes::tokens) {
            throw Fault(tokens.back().at,
                        fmt::format("the value is too long: it has over {} words, numbers and signs", sizes::tokens));
        }
    }
}

int column_of(std::string_view line, std::size_t byte) {
    const std::string_view before = line.substr(0, byte);
    return 1 + static_cast<int>(std::count_if(before.begin(), before.end(), [](char c) { return (c & 0xc0) != 0x80; }));
}

bool is_word_character(char c) {
    return is_digit(c) || (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '_' || (c & 0x80) != 0;
}

std::optional<double> minutes_in(std::string_view unit) {
    const std::string word = to_lower(unit);
    if (word == "min" || word == "mins" || word == "minute" || word == "minutes") return 1;
    if (word == "h" || word == "hr" || word == "hrs" || word == "hour" || word == "hours") return minutes_per_hour;
    if (word == "day" || word == "days") return minutes_per_day;
    return std::nullopt;
}

std::optional<double> parse_clock(std::string_view text) {
    const auto parts = split(text, ':');
    if (parts.size() != 2 || parts[0].empty() || parts[1].size() != 2 || parts[1][0] > '5' ||
        text.find_first_not_of("0123456789:") != std::string_view::npos)
        return std::nullopt;
    return parse_number(parts[0]).value_or(infinity) * minutes_per_hour + parse_number(parts[1]).value_or(0);
}

std::optional<double> parse_date(std::string_view text) {
    if (!has_date_shape(text)) return std::nullopt;
    const auto date = parse_time(text, TimeCell::date).value_or(WrittenTime()).date;
    return date ? date->days(DateOrder::month_first) : std::nullopt;
}

}  // namespace crewpair::language
