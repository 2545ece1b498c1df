#include "io/schedule/table/header_words.hpp"

#include <algorithm>
#include <cctype>

#include "io/text/text.hpp"

namespace crewpair {
namespace {

/// A star stands for any letters.
constexpr std::array<std::pair<Topic, std::string_view>, static_cast<std::size_t>(Topic::count)> words_of_topics{{
    {Topic::departure,
     "dep* dpt* dptr* *dep orig* org ori from src start leave* leaving takeoff out de pod board std etd atd ptd sobt "
     "eobt aobt adep von ab abflug* départ* Départ* salida* partida* partenza* desde vertrek* van fra från avgang* "
     "avgång* odlot* wylot* kalk* *出发* *起飞* *始发* *出発* *출발* *ылет* *тправ* *ткуда"},
    {Topic::arrival,
     "arr* *arr arv* dest* des dst to end in land landing vers poa sta eta ata pta sibt eibt aibt ades nach an "
     "ankunft* ziel* llegada* chegada* hasta aankomst* naar bestemming* til till ankomst* przylot* varış* *到达* "
     "*目的* *降落* *到着* *도착* *рилет* *рилёт* *рибыт* *азначен* Куда"},
    {Topic::scheduled,
     "sched* sch skd sked plan* crs std sta ptd pta sobt sibt published timetabled geplant* soll programad* prévu* "
     "prevu* previst* *计划*"},
    {Topic::estimated, "est estim* expected etd eta eobt eibt"},
    {Topic::actual, "act actual* real* atd ata aobt aibt wheels* airborne touchdown ist effett* réel* *实际*"},
    {Topic::other_version,
     "new revis* retim* amend* changed resched* return* ret rtn inbound back rück* retour* vuelta regreso second"},
    {Topic::duration,
     "dur* *duration* block blockt* blockh* blockm* blk elapsed* length dauer *dauer flugzeit airtime air flying eet"},
    {Topic::time, "*time* hour* hh hr tm *zeit* hora* heure* ora orario tid std sta etd eta atd ata *时间* *时刻*"},
    {Topic::minute, "min mins minute* *min mm"},
    {Topic::date, "*date* dt julian doy datum* fecha* data dato *日期* *ата"},
    {Topic::day,
     "day days *day *days week* wk wkly dow freq* calendar* operates *tag *tage* jour* dia dias día* giorn* dag* "
     "*dager *班期*"},
    {Topic::stretch_of_days, "month* week wk season* year* monat* woche kw mois mes semaine semana"},
    {Topic::begin, "from start* begin* first eff* since valid* von ab desde du début"},
    {Topic::end, "to end* last until till thru through disc* expir* bis hasta au fin"},
    {Topic::exception, "except* excl* not noop* cancel* blackout* suspend* extra additional"},
    {Topic::shift, "*offset* *off shift* change* variation* var flag ind indicator diff* plus"},
    {Topic::zone, "utc* *utc gmt* tz* *tz *zone* clock"},
    {Topic::carrier, "carrier* *carrier airline* al company compagnie aerol* aerolínea* fluggesellschaft*"},
    {Topic::marketing, "mkt* market* mktg sold selling"},
    {Topic::operating, "op oper* opcarrier*"},
    {Topic::code_share, "codeshare* share* cs dup*"},
    {Topic::type, "*type* typ equip* eqp* eqt fleet* model* aircraft* acft ac *机型* gerät flugzeug* avion*"},
    {Topic::tail, "tail* reg registr* immat* matr* kennz*"},
    {Topic::flight, "flight* flt* fl fn flug flugn* vol vuelo* volo voo vlucht* designator *航班*"},
    {Topic::stops, "stop stops stopover* *stops via intermediate* escala* escale* zwischen*"},
    {Topic::airport, "airport* apt ap iata station stn flughafen"},
    {Topic::aside,
     "creat* updat* modif* print* generat* export* extract* load* import* issu* book* sale* timestamp snapshot* scrap* "
     "search* quer* deliver* built maint* check* report* brief* debrief* sign* duty boarding gate* terminal* stand "
     "curfew* open* clos* delay* taxi* ground* turn* layover* connect* next prev previous alt altern* div* base home "
     "hub crew* seat* cap capacity pax passeng* price* fare* cost* revenue* dist distance* miles km lat latitude lon "
     "lng longitude temp* class* cabin* meal* state* country* currency index row rank prior* id release hotel pickup "
     "sit night* overnight* contract pairing* rotation* seq* version rating co"},
}};

bool fits_pattern(std::string_view word, std::string_view pattern) {
    const bool is_open_in_front = pattern.starts_with('*');
    const bool is_open_behind = pattern.ends_with('*');
    pattern.remove_prefix(is_open_in_front ? 1 : 0);
    pattern.remove_suffix(is_open_behind ? 1 : 0);
    if (is_open_in_front)
        return is_open_behind ? word.find(pattern) != std::string_view::npos : word.ends_with(pattern);
    return is_open_behind ? word.starts_with(pattern) : word == pattern;
}

}  // namespace

std::vector<std::string> words_in(std::string_view header) {
    const auto is = [&](std::size_t at, int (*kind)(int)) {
        return at < header.size() && kind(static_cast<unsigned char>(header[at])) != 0;
    };
    std::vector<std::string> words(1);
    for (std::size_t at = 0; at < header.size(); ++at) {
        const bool is_part = is(at, std::isalpha) || (header[at] & 0x80) != 0;
        const bool begins = at > 0 && is(at, std::isupper) &&
                            (is(at - 1, std::islower) || (is(at - 1, std::isupper) && is(at + 1, std::islower)));
        if ((!is_part || begins) && !words.back().empty()) words.emplace_back();
        if (is_part) words.back() += to_lower(header.substr(at, 1));
    }
    return words;
}

HeaderWords::HeaderWords(std::string_view header) {
    constexpr std::size_t longest = 200;
    const std::vector<std::string> words = words_in(header.substr(0, longest));
    for (const auto& [topic, patterns] : words_of_topics) {
        for (const std::string_view pattern : split(patterns, ' ')) {
            if (std::ranges::any_of(words, [&](const std::string& word) { return fits_pattern(word, pattern); }))
                topics_.set(static_cast<std::size_t>(topic));
        }
    }
    // Their small words say nothing, or the opposite, by themselves.
    const std::string simple = simplify(header);
    const auto set_end = [&](bool departs) {
        topics_[static_cast<std::size_t>(Topic::departure)] = departs;
        topics_[static_cast<std::size_t>(Topic::arrival)] = !departs;
    };
    const bool departs = simple.find("offblock") != std::string::npos ||
                         simple.find("blocksoff") != std::string::npos || simple.find("blockoff") != std::string::npos;
    if (departs || simple.find("onblock") != std::string::npos || simple.find("inblock") != std::string::npos ||
        simple.find("blockson") != std::string::npos || simple.find("blockon") != std::string::npos) {
        set_end(departs);
        topics_.reset(static_cast<std::size_t>(Topic::duration));
        topics_.reset(static_cast<std::size_t>(Topic::shift));
    } else if (const bool is_off =
                   is_one_of(simple, {"off", "offtime", "chocksoff", "offchocks", "takeoff", "takeofftime"});
               is_off ||
               is_one_of(simple, {"on", "ontime", "chockson", "onchocks", "landing", "landingtime", "offpoint"})) {
        set_end(is_off);
        topics_.reset(static_cast<std::size_t>(Topic::shift));
        // Times on the runway yield to those at the gate.
        if (simple.find("chocks") == std::string::npos) topics_.set(static_cast<std::size_t>(Topic::estimated));
    } else if (has(Topic::departure) && words.size() > 2 &&
               (std::ranges::count(words, "in") > 0 || std::ranges::count(words, "to") > 0)) {
        set_end(simple.find("arr") == std::string::npos && simple.find("dest") == std::string::npos);
    }
}

std::optional<LegEnd> HeaderWords::leg_end() const {
    if (has(Topic::departure) == has(Topic::arrival)) return std::nullopt;
    return has(Topic::departure) ? LegEnd::departure : LegEnd::arrival;
}

}  // namespace crewpair
