"""The gauge of most freight lines in each country: an assumption, as the railways have none."""

from .._scenario import Point

_COUNTRIES = {
    "iberian": "ES PT",
    "russian": "AM AZ BY EE FI GE KG KZ LT LV MD MN RU TJ TM UA UZ",
    "irish": "IE",
    "1676 mm": "AR BD CL IN LK PK",
    "1067 mm": "AO BW CD GH ID JP MW MZ NA NG NZ PH SD SZ TW ZA ZM ZW",
    "metre": "BF BO BR CI CM KH MG ML MM MY SN TH TZ UG VN",
}
_GAUGES = {
    country: gauge for gauge, countries in _COUNTRIES.items() for country in countries.split()
}
GAUGES = ("standard", *_COUNTRIES)


def usual_gauge(country: str, position: Point) -> str:
    lon, lat = position
    in_northern_ireland = country == "GB" and lon < -5.4 and 54 < lat < 55.3
    return _GAUGES.get("IE" if in_northern_ireland else country, "standard")
