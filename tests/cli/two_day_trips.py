"""A schedule whose only whole plan can be worked out by hand."""

RULES = """briefing = 60
debriefing = 30
[rule short_rests]
each = layover
require = rest <= 2000 min
"""


def write_trips(folder):
    """Three trips between New York and Chicago; the last returns sooner. Returns the instance and plan."""
    instance, plan = folder / "trips", folder / "plan.csv"
    instance.mkdir()
    flights, rows = ["id,origin,destination,departure,arrival"], ["pairing,base,leg,role"]
    for day, hour in [(1, 18), (2, 18), (3, 17)]:
        flights.append(f"=out-{day},JFK,ORD,2027-03-0{day}T08:00-05:00,2027-03-0{day}T09:00-06:00")
        flights.append(f"back-{day},ORD,JFK,2027-03-0{day + 1}T{hour}:00-06:00,2027-03-0{day + 1}T{hour + 3}:00-05:00")
        rows += [f"T{day},JFK,=out-{day},operate", f"T{day},JFK,back-{day},operate"]
    (instance / "flights.csv").write_text("\n".join(flights) + "\n")
    (instance / "bases.csv").write_text("base\nJFK\n")
    (instance / "rules.ini").write_text(RULES)
    plan.write_text("\n".join(rows) + "\n")
    return instance, plan
