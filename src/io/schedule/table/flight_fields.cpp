#include "io/schedule/table/flight_fields.hpp"

namespace crewpair {

std::span<const CsvField> flight_fields() {
    // Scheduled times come before plain ones, which in a BTS file are the actual ones.
    static constexpr auto fields = std::to_array<CsvField>({
        {"id", "legid leg flightid legnb legno legnumber"},
        {"flight",
         "flightnumber flightno flightnum flightnr fltnum fltno fltnr flt flnum opcarrierflnum "
         "flightnumberreportingairline "
         "flightnumberoperatingairline flightcode flightdesignator fltnumber flightnbr fltnbr flno"},
        {"carrier",
         "airline opuniquecarrier uniquecarrier opcarrier reportingairline operatingairline carriercode airlinecode "
         "opal operatingcarrier"},
        {"origin",
         "from orig originairport departureairport depairport fromairport departurestation depstation depstn dptrstn "
         "airportdep depapt adep departureairportcode originairportcode origincode originiata departureiata depiata "
         "dptr org ori src source sourceairport originstation depap fromcode depcode departurecode"},
        {"destination",
         "to dest destinationairport arrivalairport arrairport toairport arrivalstation arrstation arrstn arrvstn "
         "airportarr arrapt ades arrivalairportcode destinationairportcode destinationcode destcode destinationiata "
         "arrivaliata arriata des dst destairport destinationstation arrap tocode arrcode arrivalcode"},
        {"route", "sector citypair airportpair segment routing"},
        {"departure",
         "crsdeptime scheduleddeparture scheduleddeparturetime scheddeptime scheddep std departuredatetime depdatetime "
         "departureutc departurelocal departs dep scheduleddeparturedatetime scheddeparture scheduleddeptime offblock "
         "offblocks sobt",
         true},
        {"arrival",
         "crsarrtime scheduledarrival scheduledarrivaltime schedarrtime schedarr sta arrivaldatetime arrdatetime "
         "arrivalutc arrivallocal arrives arr scheduledarrivaldatetime schedarrival scheduledarrtime onblock onblocks "
         "sibt",
         true},
        {"departure_date", "depdate dptrdate datedep fldate flightdate date dateofflight operatingdate opdate", true},
        {"departure_time", "deptime dptrtime hourdep timedep localdeparturetime localdeptime utcdeparturetime depart",
         true},
        {"arrival_date", "arrdate arrvdate datearr", true},
        {"arrival_time", "arrtime arrvtime hourarr timearr localarrivaltime localarrtime utcarrivaltime arrive", true},
        {"year"},
        {"month"},
        {"day", "dayofmonth"},
        {"duration",
         "crselapsedtime blockminutes durationminutes blocktime block scheduledtime scheduledelapsedtime durationmin "
         "durationmins flightduration blockhours blockhrs durationhours elapsedtime flighttime"},
        {"valid_from",
         "effdate effectivedate effectivefrom effective efffrom eff startdate periodstart periodfrom datefrom fromdate "
         "firstdate validityfrom from"},
        {"valid_to",
         "discdate discontinuedate discontinueddate effectiveto effectiveuntil effto disc enddate periodend periodto "
         "dateto todate lastdate validuntil validtill validityto until till to"},
        {"period", "periodofoperation validity effectiveperiod operatingperiod"},
        {"days",
         "opdays daysofoperation operatingdays daysofweek dayofweek weekdays weekday dow doop dop daysofop frequency "
         "freq pattern"},
        {"tail", "tailnum tailnumber tailno registration reg aircraftregistration aircraftid aircraft"},
        {"fleet", "fleettype aircrafttype actype equipment eqp"},
        {"deadhead_only", "dhonly positioningonly"},
        {"optional"},
        {"pilots"},
        {"rest_facility", "restfacilityclass"},
        // These go by their cells and the words of their headers, so they have no synonyms.
        {"duration_hours"},
        {"days_from_sunday"},
        {"days_from_zero"},
        {"departure_offset"},
        {"arrival_offset"},
        {"departure_offset_minutes"},
        {"arrival_offset_minutes"},
        {"departure_in_utc"},
        {"arrival_in_utc"},
        {"departure_minute"},
        {"arrival_minute"},
        {"departure_am_pm"},
        {"arrival_am_pm"},
        {"departure_day_shift"},
        {"marketing_carrier"},
        {"operated_by"},
        {"code_share"},
        {"stops"},
        {"via"},
        {"monday"},
        {"tuesday"},
        {"wednesday"},
        {"thursday"},
        {"friday"},
        {"saturday"},
        {"sunday"},
    });
    return fields;
}

}  // namespace crewpair
