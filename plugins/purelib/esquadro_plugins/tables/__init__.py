"""The tables of forces that SAP2000, ETABS and Robot export."""

from esquadro.io import TableLayout
from esquadro.rules import hookimpl
from esquadro_plugins.tables.csi import ETABS, SAP2000
from esquadro_plugins.tables.robot import ROBOT


@hookimpl
def esquadro_table_layouts() -> list[TableLayout]:
    return [SAP2000, ETABS, ROBOT]
