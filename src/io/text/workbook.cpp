#include "io/text/workbook.hpp"

#include <fmt/format.h>
#include <zip.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <map>
#include <memory>
#include <pugixml.hpp>
#include <utility>

#include "io/text/cell_format.hpp"
#include "io/text/csv.hpp"
#include "io/text/input_error.hpp"
#include "io/text/text.hpp"
#include "io/text/workbook_budget.hpp"

namespace crewpair {
namespace {

constexpr int most_sheet_rows = 1 << 20;
constexpr int most_sheet_columns = 1 << 14;
/// Opening a part takes a buffer of this size, however small the part is.
constexpr std::size_t piece_bytes = std::size_t{1} << 16U;
/// A path keeps an object for each of its components.
constexpr std::size_t memory_per_path_byte = 64;
constexpr std::size_t memory_per_merge = 64;

// Writers differ in the prefixes that they give to names.
std::string_view local_name(std::string_view name) {
    return name.substr(name.find(':') + 1);
}

std::vector<pugi::xml_node> children(pugi::xml_node parent, std::string_view name) {
    std::vector<pugi::xml_node> found;
    for (const pugi::xml_node node : parent) {
        if (local_name(node.name()) == name) found.push_back(node);
    }
    return found;
}

pugi::xml_node child(pugi::xml_node parent, std::string_view name) {
    return parent.find_child([name](pugi::xml_node node) { return local_name(node.name()) == name; });
}

/// It may be in several pieces, of which some are CDATA.
std::string content_of(pugi::xml_node element) {
    std::string text;
    for (const pugi::xml_node piece : element) text += piece.value();
    return text;
}

/// ECMA-376, part 1, section 22.9.2.19: _xHHHH_ stands for that character. A control character becomes a space.
std::string unescaped(std::string_view text) {
    constexpr std::size_t length = 7;
    std::string plain;
    while (!text.empty()) {
        unsigned code = 0;
        const bool is_escape = text.starts_with("_x") && text.size() >= length && text[length - 1] == '_' &&
                               std::from_chars(&text[2], &text[length - 1], code, 16).ptr == &text[length - 1];
        if (!is_escape) {
            plain += text.front();
        } else if (code < ' ' || (code >= 0xd800 && code < 0xe000)) {
            plain += ' ';
        } else {
            plain += pugi::as_utf8(std::wstring(1, static_cast<wchar_t>(code)));
        }
        text.remove_prefix(is_escape ? length : 1);
    }
    return plain;
}

/// Of a string, which may be in runs of different styles.
std::string text_of(pugi::xml_node string) {
    std::string text = content_of(child(string, "t"));
    for (const pugi::xml_node run : children(string, "r")) text += content_of(child(run, "t"));
    return unescaped(text);
}

/// Both count from one.
struct CellPlace {
    int row = 0;
    int column = 0;
};

/// Of a reference such as B12. A part is zero if it is missing, and too large if it is.
CellPlace place_of(std::string_view reference) {
    CellPlace place;
    for (const char c : reference) {
        if (c >= 'A' && c <= 'Z') place.column = std::min(26 * place.column + (c - 'A' + 1), most_sheet_columns + 1);
        if (c >= '0' && c <= '9') place.row = std::min(10 * place.row + (c - '0'), most_sheet_rows + 1);
    }
    return place;
}

class Workbook {
public:
    Workbook(const std::filesystem::path& file, std::string_view bytes) : file_(file), budget_(file, bytes.size()) {
        zip_source_t* source = zip_source_buffer_create(bytes.data(), bytes.size(), 0, nullptr);
        if (source == nullptr) throw std::bad_alloc();
        archive_.reset(zip_open_from_source(source, ZIP_RDONLY, nullptr));
        if (archive_) return;
        zip_source_free(source);
        fail("is a workbook or a zip archive that is damaged or cut short");
    }

    [[nodiscard]] std::vector<Sheet> sheets() {
        const std::string main = target_of_kind(links_of(""), "/officeDocument");
        if (main.empty()) fail("is a zip archive, but no .xlsx workbook; unpack it, or save it as .xlsx or CSV");
        const pugi::xml_document book = parse(main);
        const Links links = links_of(main);
        counts_from_1904_ = child(book.document_element(), "workbookPr").attribute("date1904").as_bool();
        read_strings(target_of_kind(links, "/sharedStrings"));
        read_formats(target_of_kind(links, "/styles"));
        std::vector<Sheet> sheets;
        for (const pugi::xml_node sheet : children(child(book.document_element(), "sheets"), "sheet")) {
            const auto id =
                sheet.find_attribute([](pugi::xml_attribute one) { return local_name(one.name()) == "id"; });
            const auto link = links.find(id.value());
            if (link == links.end() || !link->second.kind.ends_with("/worksheet")) continue;
            const bool is_hidden = std::string_view(sheet.attribute("state").as_string("visible")) != "visible";
            sheets.push_back({sheet.attribute("name").value(), is_hidden, read_sheet(link->second.target)});
        }
        return sheets;
    }

private:
    struct Link {
        std::string kind;
        std::string target;
    };
    /// By id.
    using Links = std::map<std::string, Link>;

    /// A cell that stands for those under it, down to a row.
    struct Merged {
        int last_row;
        std::string text;
    };

    [[noreturn]] void fail(const std::string& cause) const { throw InputError(file_, cause); }

    [[noreturn]] void refuse_part(const std::string& part) const {
        fail(fmt::format("is a workbook whose part '{}' is damaged or missing", shorten(part)));
    }

    [[nodiscard]] bool has(const std::string& part) const {
        return zip_name_locate(archive_.get(), part.c_str(), ZIP_FL_NOCASE) >= 0;
    }

    template <class Take>
    void unpack_in_pieces(const std::string& part, const Take& take) {
        const std::unique_ptr<zip_file_t, int (*)(zip_file_t*)> packed(
            zip_fopen(archive_.get(), part.c_str(), ZIP_FL_NOCASE), zip_fclose);
        if (!packed && zip_error_code_zip(zip_get_error(archive_.get())) == ZIP_ER_MEMORY) throw std::bad_alloc();
        if (!packed) refuse_part(part);
        std::array<char, piece_bytes> piece{};
        while (const zip_int64_t count = zip_fread(packed.get(), piece.data(), piece.size())) {
            if (count < 0) refuse_part(part);
            take(std::string_view(piece.data(), count));
        }
    }

    /// The part is measured before any of it is kept.
    [[nodiscard]] pugi::xml_document parse(const std::string& part) {
        budget_.spend_on_memory(piece_bytes);
        std::size_t size = 0;
        unpack_in_pieces(part, [&](std::string_view piece) {
            budget_.spend_on_xml(piece);
            size += piece.size();
        });
        std::string xml;
        xml.reserve(size);
        unpack_in_pieces(part, [&](std::string_view piece) { xml += piece; });
        pugi::xml_document document;
        const pugi::xml_parse_result result =
            document.load_buffer(xml.data(), xml.size(), pugi::parse_default | pugi::parse_ws_pcdata_single);
        if (result.status == pugi::status_out_of_memory) throw std::bad_alloc();
        if (!result) refuse_part(part);
        return document;
    }

    [[nodiscard]] Links links_of(const std::filesystem::path& part) {
        const std::string list = (part.parent_path() / "_rels" / (part.filename().string() + ".rels")).string();
        Links links;
        if (!has(list)) return links;
        const pugi::xml_document document = parse(list);
        for (const pugi::xml_node link : document.document_element()) {
            const std::string_view written = link.attribute("Target").value();
            budget_.spend_on_memory(memory_per_path_byte * (part.native().size() + written.size()));
            const auto target = (part.parent_path() / written).lexically_normal();
            links[link.attribute("Id").value()] = {link.attribute("Type").value(), target.relative_path().string()};
        }
        return links;
    }

    [[nodiscard]] static std::string target_of_kind(const Links& links, std::string_view kind) {
        const auto found =
            std::ranges::find_if(links, [kind](const auto& link) { return link.second.kind.ends_with(kind); });
        return found == links.end() ? "" : found->second.target;
    }

    void read_strings(const std::string& part) {
        if (!has(part)) return;
        const pugi::xml_document document = parse(part);
        const std::vector<pugi::xml_node> strings = children(document.document_element(), "si");
        budget_.spend_on_memory(strings.size() * sizeof(std::string));
        strings_.reserve(strings.size());
        for (const pugi::xml_node string : strings) strings_.push_back(text_of(string));
    }

    void read_formats(const std::string& part) {
        if (!has(part)) return;
        const pugi::xml_document document = parse(part);
        std::map<int, CellFormat> own;
        for (const pugi::xml_node format : children(child(document.document_element(), "numFmts"), "numFmt"))
            own[format.attribute("numFmtId").as_int()] = CellFormat(format.attribute("formatCode").value());
        for (const pugi::xml_node style : children(child(document.document_element(), "cellXfs"), "xf")) {
            const int id = style.attribute("numFmtId").as_int();
            formats_.push_back(own.contains(id) ? own[id] : CellFormat(id));
        }
    }

    [[nodiscard]] std::string spell(pugi::xml_node cell) const {
        const std::string_view type = cell.attribute("t").as_string("n");
        const pugi::xml_node value = child(cell, "v");
        if (type == "inlineStr") return text_of(child(cell, "is"));
        const std::string content = content_of(value);
        if (content.empty()) return type != "str" && !child(cell, "f").empty() ? "#formula without a saved value" : "";
        if (type == "s") {
            const unsigned index = value.text().as_uint(~0U);
            if (index >= strings_.size()) fail("is a workbook whose list of texts is damaged");
            return strings_[index];
        }
        const auto number = type == "n" ? parse_number(content) : std::nullopt;
        if (!number) return unescaped(content);
        const unsigned style = cell.attribute("s").as_uint();
        return (style < formats_.size() ? formats_[style] : CellFormat()).spell(*number, counts_from_1904_);
    }

    [[nodiscard]] std::vector<std::string> read_row(pugi::xml_node row) {
        std::vector<std::string> cells;
        int column = 0;
        for (const pugi::xml_node cell : children(row, "c")) {
            column = std::max(column + 1, place_of(cell.attribute("r").value()).column);
            if (column > most_sheet_columns) fail("is a workbook with a cell past the last column");
            std::string text = spell(cell);
            if (text.empty()) continue;
            budget_.spend_on_text(text.size());
            std::ranges::replace_if(
                text, [](char c) { return c == '\n' || c == '\r'; }, ' ');
            cells.resize(column);
            cells.back() = std::move(text);
        }
        return cells;
    }

    void append_row(std::string& text, const std::vector<std::string>& cells) {
        budget_.spend_on_text(cells.size());
        for (const std::string& cell : cells) {
            if (!cell.empty()) {
                const std::string written = csv_cell(cell);
                budget_.spend_on_text(written.size());
                text += written;
            }
            text += ',';
        }
        text += '\n';
    }

    [[nodiscard]] std::string read_sheet(const std::string& part) {
        const pugi::xml_document document = parse(part);
        // By first row: the column and the last row.
        std::multimap<int, std::pair<int, int>> merges;
        for (const pugi::xml_node merge : children(child(document.document_element(), "mergeCells"), "mergeCell")) {
            const std::string_view range = merge.attribute("ref").value();
            const CellPlace first = place_of(range.substr(0, range.find(':')));
            budget_.spend_on_memory(memory_per_merge);
            merges.insert({first.row, {first.column, place_of(range.substr(range.rfind(':') + 1)).row}});
        }
        std::map<int, Merged> above;
        std::string text;
        int line = 0;
        for (const pugi::xml_node row : children(child(document.document_element(), "sheetData"), "row")) {
            const int number = std::max(line + 1, place_of(row.attribute("r").value()).row);
            if (number > most_sheet_rows) fail("is a workbook with a cell past the last row");
            budget_.spend_on_text(number - line);
            text.append(number - std::exchange(line, number) - 1, '\n');
            std::vector<std::string> cells = read_row(row);
            std::erase_if(above, [number](const auto& merged) { return merged.second.last_row < number; });
            for (const auto& [column, merged] : above) {
                cells.resize(std::max<std::size_t>(cells.size(), column));
                budget_.spend_on_memory(merged.text.size());
                cells[column - 1] = merged.text;
            }
            for (auto [merge, end] = merges.equal_range(number); merge != end; ++merge) {
                const auto [column, last_row] = merge->second;
                if (column < 1 || column > std::ssize(cells)) continue;
                budget_.spend_on_memory(cells[column - 1].size());
                above[column] = {last_row, cells[column - 1]};
            }
            append_row(text, cells);
        }
        return text;
    }

    const std::filesystem::path& file_;
    std::unique_ptr<zip_t, void (*)(zip_t*)> archive_{nullptr, zip_discard};
    WorkbookBudget budget_;
    bool counts_from_1904_ = false;
    std::vector<std::string> strings_;
    /// By style.
    std::vector<CellFormat> formats_;
};

}  // namespace

std::vector<Sheet> read_workbook(const std::filesystem::path& file, std::string_view bytes) {
    return Workbook(file, bytes).sheets();
}

}  // namespace crewpair
