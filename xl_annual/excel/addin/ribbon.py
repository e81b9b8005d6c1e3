"""The ribbon's XML, in the language that is spoken. Each action is a macro of Callbacks.bas."""

import re
from xml.etree.ElementTree import Element, indent, tostring

from xl_annual.examples import EXAMPLES
from xl_annual.languages import tr, tr_in
from xl_annual.presets import PRESETS
from xl_annual.workbook.names.topics import TOPICS

_SCHEMA = "http://schemas.microsoft.com/office/2006/01/customui"


def ribbon() -> str:
    groups = (_inputs(), _planning(), _bargaining(), _publishing(), _renewing(), _running())
    tab = _element("tab", *groups, id="xlAnnual", label=tab_name())
    indent(root := _element("customUI", _element("ribbon", _element("tabs", tab)), xmlns=_SCHEMA))
    return f'<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n{tostring(root, "unicode")}\n'


def tab_name() -> str:
    return tr_in("ribbon", "Annual hours")


def _inputs() -> Element:
    forecast = tr(
        "Proposes Demand from past activity, and shows how far the method would have been out in past years. "
        "It asks first, and keeps the figures that it replaces."
    )
    check = tr(
        "Lists every problem in the inputs, with a link to its cell, and every rule that the previous plan "
        "breaks."
    )
    return _group(
        "inputs",
        tr_in("ribbon", "Inputs"),
        _new_workbook(),
        _open_example(),
        _show(),
        _import(),
        _large("Forecast", tr_in("ribbon", "Forecast"), "ChartTrendline", forecast),
        _large("CheckInputs", tr_in("ribbon", "Check inputs"), "Spelling", check),
    )


def _new_workbook() -> Element:
    tip = tr(
        "Opens a blank workbook to fill in. The arrow offers one with a country's legal limits or a "
        "collective agreement already set."
    )
    main = _button("NewWorkbook", tr_in("ribbon", "New workbook"), "FileNew", tip)
    blank = _choice(main, "", tr_in("ribbon", "Blank workbook"), tr("A workbook with no limits set."))
    laws: list[Element] = []
    label = tr_in("ribbon", "Collective agreements")
    agreements = _element("menu", id="agreements", label=label, imageMso="FileNew")
    for key, preset in PRESETS.items():
        tip = tr(
            "A workbook with the limits of: {law}. It lists what they leave unchecked.", law=tr(preset.law)
        )
        (agreements if preset.is_agreement else laws).append(_choice(main, key, tr(preset.title), tip))
    return _split(main, blank, *laws, agreements)


def _open_example() -> Element:
    tip = tr("Opens a filled workbook with made-up staff, to try every button on.")
    main = _button("OpenExample", tr_in("ribbon", "Open example"), "FileOpen", tip)
    return _split(main, *(_choice(main, key, tr(example.title), tip) for key, example in EXAMPLES.items()))


def _show() -> Element:
    tip = tr("Brings sheets, columns and settings into sight as you need them, such as leave or part-timers.")
    menu = _large("Show", tr_in("ribbon", "Show"), "SheetInsert", tip)
    menu.extend([_choice(menu, key, tr(topic.label), tr(topic.help)) for key, topic in TOPICS.items()])
    menu.tag = "menu"
    del menu.attrib["onAction"]
    return menu


def _import() -> Element:
    tip = tr(
        "Brings in an export of staff, leave, actuals or demand. It shows what it would change, asks first, "
        "and keeps what it replaces."
    )
    main = _button("Import", tr_in("ribbon", "Import"), "ImportTextFile", tip)
    kinds = (
        ("staff", tr_in("ribbon", "Staff"), tr("People and their contracts.")),
        ("leave", tr_in("ribbon", "Leave"), tr("Holidays and absences.")),
        ("actuals", tr_in("ribbon", "Actuals"), tr("The time clock's punches, or hours by day or week.")),
        ("demand", tr_in("ribbon", "Demand"), tr("Hours, sales or visits by day, week or month.")),
    )
    return _split(main, *(_choice(main, *kind) for kind in kinds))


def _planning() -> Element:
    plan = tr(
        "Finds everyone's weekly hours for the whole year at least cost. You can keep working meanwhile."
    )
    replan = tr(
        "Fits the open weeks to the new demand, within your limits and with as little change as the cost "
        "margin allows."
    )
    return _group(
        "planning",
        tr_in("ribbon", "Plan"),
        _large("Plan", tr_in("ribbon", "Plan"), "MacroPlay", plan),
        _large("Replan", tr_in("ribbon", "Replan"), "Refresh", replan),
    )


def _bargaining() -> Element:
    table = tr("Prices every pair of values of two limits on changes, and each rule in force.")
    what_if = tr(
        "Type another value of any limit, rule or demand, and click. Gives the least cost, and how far it is "
        "from the last table's or what-if's deal."
    )
    curve = tr("Shows how much change each extra share of cost avoids.")
    use = tr(
        "Copies the two limits of the selected table cell, or the margin of the selected curve point, into "
        "the inputs. Then click Replan."
    )
    return _group(
        "bargaining",
        tr_in("ribbon", "Negotiate"),
        _large("NegotiationTable", tr_in("ribbon", "Negotiation table"), "TableInsertExcel", table),
        _large("WhatIf", tr_in("ribbon", "What if"), "WhatIfAnalysisMenu", what_if),
        _large("TradeOffCurve", tr_in("ribbon", "Trade-off curve"), "ChartTypeLineInsertGallery", curve),
        _large("UseSelectedCell", tr_in("ribbon", "Use selected cell"), "AcceptInvitation", use),
    )


def _publishing() -> Element:
    adopt = tr(
        "Makes the new plan the one that the next replan starts from. It asks first, and keeps the plan that "
        "it replaces."
    )
    export = tr(
        "Saves the results as a workbook that needs no add-in and no macros. The arrow offers notices and a "
        "copy for the works council."
    )
    whole = tr("All results and the inputs behind them, names and costs included.")
    notices = tr(
        "A workbook and a PDF for each employee, with their own weeks and balance and nobody else's, and one "
        "PDF to print them all."
    )
    council = tr(
        "Hours and totals by category, and any table or curve, with no name, pay or reason for absence."
    )
    main = _button("ExportResults", tr_in("ribbon", "Export results"), "FileSaveAs", export)
    return _group(
        "publishing",
        tr_in("ribbon", "Publish"),
        _large("AdoptPlan", tr_in("ribbon", "Adopt plan"), "ReviewAcceptChange", adopt),
        _split(
            main,
            _choice(main, "", tr_in("ribbon", "Result workbook"), whole),
            _button("ExportNotices", tr_in("ribbon", "Notices for employees"), "FilePrint", notices),
            _button("ExportCouncil", tr_in("ribbon", "For the works council"), "MeetingsWorkspace", council),
        ),
    )


def _renewing() -> Element:
    next_year = tr(
        "Opens next year's workbook, with the same staff and rules, everyone's closing balance, and no plans."
    )
    upgrade = tr("Opens a copy of an older workbook that has today's settings, columns and sheets.")
    return _group(
        "renewing",
        tr_in("ribbon", "Workbook"),
        _button("NextYear", tr_in("ribbon", "Next year"), "DateAndTimeInsert", next_year),
        _button("Upgrade", tr_in("ribbon", "Upgrade"), "UpgradeWorkbook", upgrade),
    )


def _running() -> Element:
    cancel = tr("Stops the run and keeps the best plan found so far.")
    page = tr(
        "Opens a page on what each button and worksheet function does, and where your files are. The arrow "
        "offers a test."
    )
    test = tr(
        "Under the arrow of Help. Tries the buttons on the made-up example in a second Excel, and writes a "
        "report with no staff data, to send to support."
    )
    return _group(
        "running",
        tr_in("ribbon", "Run"),
        _large("Cancel", tr_in("ribbon", "Cancel"), "CancelRequest", cancel),
        _split(
            _button("Help", tr_in("ribbon", "Help"), "Help", page),
            _button("TestInExcel", tr_in("ribbon", "Test in Excel"), "MacroPlay", test),
        ),
    )


def _group(name: str, label: str, *controls: Element) -> Element:
    return _element("group", *controls, id=name, label=label)


def _button(action: str, label: str, image: str, tip: str, **more: str) -> Element:
    words = {"label": label, "screentip": label, "supertip": tip}
    return Element("button", {"id": action, **words, "imageMso": image, "onAction": f"On{action}", **more})


def _large(action: str, label: str, image: str, tip: str) -> Element:
    return _button(action, label, image, tip, size="large")


def _choice(main: Element, tag: str, label: str, tip: str) -> Element:
    """An item of a menu that does what `main` does, and passes `tag` on."""
    action, tagged = main.attrib["id"], {"tag": tag} if tag else {}
    name = re.sub(r"\W", "_", f"{action}_{tag}")
    return _button(action, label, main.attrib["imageMso"], tip, id=name, **tagged)


def _split(main: Element, *items: Element) -> Element:
    name = main.attrib["id"]
    return _element(
        "splitButton", main, _element("menu", *items, id=f"{name}Menu"), id=f"{name}Split", size="large"
    )


def _element(kind: str, *children: Element, **attributes: str) -> Element:
    element = Element(kind, attributes)
    element.extend(children)
    return element
