"""What the standard requires and no rule checks."""

from esquadro.model import RCBeam, RCColumn, RCSection, RCSlab
from esquadro_plugins.concrete.shared import FLEXURAL, has, is_round
from esquadro_plugins.nbr6118.standard import nbr6118

gap = nbr6118.gap

gap("13, 15, 17, 18", "All but the resistance of the cross-section", members=RCSection)
gap("18.3.2.3, 18.3.2.4", "Curtailment of the bars and their anchorage at supports", members=FLEXURAL)
gap("14.6.4.3, 17.3.5.2", "Ductility and least steel under Mz, and least steel in pure tension", members=FLEXURAL)
gap("18.3.6", "Suspension steel", members=RCBeam)
gap("18.3.7", "Shear between flange and web", members=RCBeam, when=lambda beam: beam.section.shape != "rectangle")
gap("15.10", "Lateral instability, without `L_b`", members=RCBeam, when=lambda beam: beam.L_b is None)
gap("18.2.4", "Ties round the compression bars of a beam", members=RCBeam)
gap("17.5.1.6", "The spread of the torsion bars round the perimeter", members=(RCBeam, RCColumn))
gap("17.4.2", "What round hoops lose against straight legs", members=(RCBeam, RCColumn), when=is_round)
gap("17.4, 17.7", "Vy together with Vz or T", members=(RCBeam, RCColumn))
gap("9.5.2.1, 9.5.2.4", "The largest share of lapped bars, and the cross bars at laps", members=(*FLEXURAL, RCColumn))
gap(
    "9.4, 9.5", "Anchorage and laps, without `anchorage`", members=(*FLEXURAL, RCColumn), when=lambda m: not m.anchorage
)
gap("13.3", "Limits of deflection for walls, finishes and vibration, unless `span_ratio` states them", members=FLEXURAL)
gap(
    "17.3.2.1",
    "A cantilever's deflection under a tip load (up to 4/3 of ours) and from the rotation of its root",
    members=FLEXURAL,
    when=lambda member: member.cantilever,
)
gap("20.1", "The secondary steel of a slab", members=RCSlab)
gap("13.2.4.1, 7.4.7", "The depth of a slab under vehicles, and the cover against soil", members=RCSlab)
gap("20.6", "The bottom safety steel of a cantilever slab", members=RCSlab, when=lambda slab: slab.cantilever)
gap(
    "19.5.4",
    "Steel against progressive collapse, fyd As >= 1.5 F, without `collapse_steel`",
    members=RCSlab,
    when=lambda slab: slab.punching and slab.punching.collapse_steel is None,
)
gap(
    "19.5.3.5",
    "Shear steel for half of F, in a slab that helps to brace the building",
    members=RCSlab,
    when=has("punching"),
)
gap(
    "19.5.3.4, 19.5.2.6",
    "The spacing of studs round the last ring, and openings near the column",
    members=RCSlab,
    when=has("punching"),
)
gap("15.5, 15.7", "Global second-order effects, which the given forces must include", members=RCColumn)
gap("18.4.3", "A beam's limits on the legs of a column's stirrups, and on those that carry Vy or T", members=RCColumn)
