// Sets the blocks of `_document.py`. Texts arrive as strings, and only formulas are evaluated.
#let doc = json(bytes(sys.inputs.document))
#let (navy, grey, rule) = (rgb("1f3a5f"), rgb("5d6673"), rgb("d5d9df"))
#let inks = (pass: "1b6e3a", fail: "b3261e", error: "7b2d9e", not_checked: "855a00", waived: "1f5fa8")
#let washes = (pass: "e3f3e8", fail: "fbe3e3", error: "f1e3f8", not_checked: "fdf1d3", waived: "e1ecf8")
#let ink(status) = rgb(inks.at(status, default: "5d6673"))
#let wash(status) = if status in washes { rgb(washes.at(status)) }

#set document(title: doc.title, date: none)
#set text(font: ("Libertinus Serif", "DejaVu Sans"), size: 10pt, lang: doc.language.slice(0, 2), fill: rgb("22272e"))
#set text(hyphenate: false, ligatures: false, number-width: "tabular")
#set heading(numbering: (..numbers) => if numbers.pos().len() < 3 { numbering("1.1", ..numbers) })
#show heading.where(level: 1): set text(size: 15pt, fill: navy)
#show heading.where(level: 2): set text(size: 11pt)
#show math.equation: set text(size: 9pt)
#show outline.entry.where(level: 1): set text(weight: "bold")

#let small(body) = text(size: 8.5pt, fill: grey, body)
// A long id has no spaces for a line to break at.
#let soft(words) = if words.len() < 25 { words } else { words.replace(regex("\S{24}"), it => it.text + "\u{200b}") }
#let capital(words) = if words == "" { "" } else { upper(words.first()) + words.slice(words.first().len()) }
#let formula(entry) = eval("display(" + entry.math + ")", mode: "math")
#let badge(cell) = box(
  fill: wash(cell.status), inset: (x: 0.4em), outset: (y: 0.28em), radius: 2pt,
  text(fill: ink(cell.status), weight: "bold", cell.text),
)
#let verdict(entry) = box[#strong(entry.ratio.text) #h(4pt) #badge(entry.verdict)]

#let cell(value) = if type(value) == str { soft(value) } else if "math" in value { formula(value) } else if (
  "status" in value
) { badge(value) } else if "ratio" in value {
  let colour = if value.ratio > 1 { ink("fail") } else { rgb("5b8fc7") }
  box(width: 2.2em, value.text)
  box(width: 24pt, height: 4pt, fill: rule, box(width: calc.min(value.ratio, 1) * 100%, height: 4pt, fill: colour))
} else if "number" in value { value.text } else if "mono" in value { raw(value.text) } else if value.anchor != "" {
  link(label(value.anchor), text(fill: rgb("1f5fa8"), strong(soft(value.text))))
} else { strong(soft(value.text)) }

// Lines come broken, and must not break again, or the columns would fall out of step.
#let band(entry) = entry.columns.enumerate().map(((at, lines)) => table.cell(
  breakable: false,
  block(width: 100cm, if at == entry.verdict { text(fill: ink(entry.status), weight: "bold", lines) } else if at == 0 {
    text(weight: "bold", lines)
  } else { lines }),
))

#let listing(entry) = {
  set text(size: if entry.role == "summary" { 7.5pt } else { 8.5pt })
  set text(lang: "en") // Portuguese would repeat the hyphen of an id at the start of the next line
  set par(leading: 0.45em)
  let is-number = entry.rows.at(0, default: entry.head).map(value => type(value) == dictionary and "number" in value)
  table(
    columns: if entry.role == "compact" { entry.head.len() } else { entry.widths.map(width => width * 1fr) },
    align: is-number.map(flag => if flag { right } else { left }),
    inset: (left: 0pt, right: if entry.role == "compact" { 12pt } else { 5pt }, y: 3.2pt),
    stroke: (_, y) => (bottom: if y == 0 { 0.7pt + navy } else { 0.3pt + rule }),
    table.header(..entry.head.map(title => table.cell(align: bottom, text(fill: grey, strong(title))))),
    ..entry.rows.map(row => row.map(value => table.cell(breakable: false, cell(value)))).flatten(),
    ..entry.at("bands", default: ()).map(band).flatten(),
  )
}

#let values(entries) = par(leading: 0.7em, entries
  .map(entry => box[#formula(entry)#if entry.at("default", default: false) [\*]])
  .join(h(1.6em, weak: true) + " "))

#let step(line) = block(
  width: 100%, spacing: 1.5pt, inset: (x: 5pt, y: 3.2pt), radius: 2pt, fill: wash(line.status), breakable: false,
  grid(
    columns: (1fr, 16mm), column-gutter: 4pt, align: (left + horizon, right + horizon),
    {
      set text(top-edge: "bounds", bottom-edge: "bounds")
      set par(hanging-indent: 2em, leading: 0.6em, spacing: 0.55em)
      par(formula(line))
      for grounds in line.because {
        show math.equation: set text(size: 8pt)
        par(small[#h(2em)#doc.words.since #formula(grounds)])
      }
      if line.remark != "" { par(small[#h(2em)#line.remark]) }
    },
    if line.status in ("pass", "fail") { text(fill: ink(line.status), strong(line.aside)) } else {
      text(size: 7.5pt, fill: grey, line.aside)
    },
  ),
)

#let check(entry) = block(
  width: 100%, above: 12pt, inset: (left: 7pt, y: 1pt),
  stroke: (left: 1.5pt + ink(if "verdict" in entry { entry.verdict.status } else { "" })),
  {
    block(sticky: true, below: 5pt, grid(
      columns: (1fr, auto), column-gutter: 10pt,
      [#strong(capital(entry.title)) \ #small(soft(entry.place))], if "verdict" in entry { verdict(entry) },
    ))
    entry.lines.map(step).join()
    if entry.at("others", default: ()) != () { block(inset: (x: 5pt), spacing: 6pt, values(entry.others)) }
    for remark in entry.at("remarks", default: ()) { block(inset: (x: 5pt), spacing: 6pt, emph(soft(remark))) }
  },
)

#let title(entry) = if "verdict" in entry {
  show heading: it => block(width: 100%, above: 22pt, sticky: true, inset: (bottom: 6pt), stroke: (bottom: 1pt + navy), grid(
    columns: (1fr, auto), column-gutter: 10pt, align: bottom,
    [#text(size: 14pt, fill: navy)[#counter(heading).display() #h(4pt) #it.body] #h(6pt) #text(weight: "regular", fill: grey, entry.about)],
    verdict(entry),
  ))
  if entry.anchor != "item-1" { pagebreak(weak: true) }
  [#heading(level: 2, soft(entry.text))#label(entry.anchor)]
} else if entry.level == 3 {
  block(above: 14pt, below: 8pt, sticky: true, text(size: 8.5pt, tracking: 0.08em, fill: grey, strong(upper(entry.text))))
} else {
  if entry.anchor in ("summary", "calculations") { pagebreak(weak: true) }
  heading(level: entry.level, entry.text)
}

#set page(
  paper: "a4", margin: (left: 22mm, right: 16mm, y: 22mm),
  header: context if here().page() > 1 { small[#box(height: 1em, width: 75%, clip: true, align(bottom, pad(bottom: 2pt, doc.title))) #h(1fr) #box(pad(bottom: 2pt, doc.kind))] },
  footer: context small[#doc.stamp #h(1fr) #doc.words.page #counter(page).display("1 / 1", both: true)],
)

#text(tracking: 0.1em, fill: grey, upper(doc.kind))
#block(above: 12pt, below: 14pt, text(size: 24pt, fill: navy, strong(soft(doc.title))))
#line(length: 100%, stroke: 1.5pt + navy)
#v(4pt)
#text(size: 14pt, badge(doc.verdict))
#h(1fr)
#doc.tally.map(entry => text(fill: ink(entry.status))[#entry.text: #strong(str(entry.count))]).join(h(14pt))
#v(4pt)
#grid(
  columns: (auto, 1fr), column-gutter: 16pt, row-gutter: 7pt,
  ..doc.facts.map(((name, words)) => (text(fill: grey, name), soft(words))).flatten(),
)
#v(8pt)
#table(
  columns: (auto, 3fr, 2.4fr, 1.4fr, 3fr), rows: (auto, 13mm, 13mm), stroke: 0.4pt + grey, align: horizon,
  [], ..doc.words.blanks.map(small),
  ..doc.words.roles.map(role => (small(role), [], [], [], [])).flatten(),
)
#outline(title: doc.words.contents, depth: 2)

#for entry in doc.blocks {
  if entry.kind == "heading" { title(entry) } else if entry.kind == "text" {
    block(above: 7pt, small(entry.text))
  } else if entry.kind == "table" { listing(entry) } else if entry.kind == "fields" {
    grid(
      columns: (28mm, 1fr), column-gutter: 8pt, row-gutter: 8pt,
      ..entry.groups.map(group => (small(soft(capital(group.title))), values(group.items))).flatten(),
    )
    if entry.legend != "" { block(above: 9pt, small(entry.legend)) }
  } else if entry.kind == "figures" {
    grid(
      columns: (1fr, 1fr), gutter: 10pt, align: center,
      ..entry.items.map(drawn => block(breakable: false, {
        if drawn.svg != "" { image(bytes(drawn.svg), format: "svg", width: 92%) }
        block(above: 3pt, small(drawn.title + if drawn.fault != "" { ": " + drawn.fault }))
      })),
    )
  } else { check(entry) }
}
