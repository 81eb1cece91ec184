// The PDF report. offshore_risk_gui/report/pdf chooses papers and column widths and sends the content as JSON.
// Lengths in the JSON are points.
#let report = json(bytes(sys.inputs.content))
#let (accent, rule, header-fill, quiet) = report.colours.map(rgb)
#let tones = report.tones.map(tone => (fill: rgb(tone.fill), ink: rgb(tone.ink)))
#let hairline = 0.4pt + rule
#let several = report.sections.len() > 1

// Prose is a string, or a list of strings and of words too long for the line, each a list of pieces.
// Boxes let a line break between the pieces without adding a character to the text.
#let prose(parts) = if type(parts) == str { parts } else {
  for part in parts { if type(part) == str { part } else { part.map(box).join() } }
}

#let small(body) = text(size: 8pt, fill: quiet, body)

#let running(left-part, right-part) = small(
  grid(columns: (1fr, auto), column-gutter: 12pt, left-part, right-part),
)

#let page-header(paper) = {
  running(paper.title, paper.reference)
  v(-5pt)
  line(length: 100%, stroke: hairline)
}

#let page-footer = context {
  // The section at the top of the page, and any that begin on it.
  let this = here().page()
  let names = ()
  if several {
    let marks = query(<section>)
    let starts = marks.filter(mark => mark.location().page() == this)
    let before = marks.filter(mark => mark.location().page() < this)
    let at-top = starts.len() > 0 and starts.first().location().position().y < (report.margin.y + 45) * 1pt
    let shown = if at-top or before.len() == 0 { starts } else { (before.last(), ..starts) }
    names = shown.map(mark => mark.value)
  }
  running(
    if names.len() > 2 { names.first() + " … " + names.last() } else { names.join("  ·  ") },
    [Page #this of #counter(page).final().first()],
  )
}

#let on-paper(paper, body) = page(
  width: paper.width * 1pt, height: paper.height * 1pt, header: page-header(paper), body,
)

#set document(title: report.name, date: none)
#set page(margin: (x: report.margin.x * 1pt, y: report.margin.y * 1pt), footer: page-footer)
#set text(font: "DejaVu Sans", size: 9pt, lang: "en", region: "GB", hyphenate: false, overhang: false)
// Ligatures would hide words such as "flow" from a search in some viewers.
#set text(ligatures: false)
#set par(leading: 0.5em, spacing: 9pt)
#set heading(numbering: if several { "1" })
#show heading: set text(size: 13pt, fill: accent)
#show heading: set block(above: 24pt, below: 8pt, sticky: true)
#set table(stroke: hairline, inset: (x: report.inset * 1pt, y: 3.5pt))

#let caption(item) = text(fill: accent, weight: "bold", prose(item.caption))

#let note(item) = if item.note != "" {
  block(above: 5pt, below: 5pt, width: item.measure * 1pt, small(prose(item.note)))
}

// A cell is prose, or a dictionary of text, fill and ink.
// A short row is kept on one page. A tall one must be free to break, or its end would be lost.
#let row(entries, tall) = entries.map(entry => {
  if type(entry) == dictionary {
    table.cell(breakable: tall, fill: rgb(entry.fill), text(fill: rgb(entry.ink), prose(entry.text)))
  } else if tall { table.cell(breakable: true, prose(entry)) } else { prose(entry) }
})

#let body-cells(item) = item.rows.enumerate().map(((index, entries)) => row(entries, index in item.tall)).flatten()

// A short paragraph leads into the next block, and stays on its page.
#let draw-text(item) = {
  let body = prose(item.text)
  if item.monospace { body = text(font: "DejaVu Sans Mono", body) }
  if item.tone == none { block(width: item.measure * 1pt, sticky: item.leads, body) } else {
    let tone = tones.at(item.tone)
    block(
      width: item.measure * 1pt, fill: tone.fill, stroke: (left: 2pt + tone.ink), inset: 6pt, spacing: 6pt,
      text(fill: tone.ink, body),
    )
  }
}

#let draw-facts(item) = block(above: 14pt, below: 14pt, breakable: not item.whole, {
  if item.caption != "" { block(sticky: true, below: 6pt, caption(item)) }
  set table.cell(breakable: false)
  show table.cell.where(x: 1): set text(weight: "bold")
  show table.cell.where(x: 2): small
  table(columns: item.widths.map(width => width * 1pt), stroke: (x: none, y: hairline), ..body-cells(item))
})

// The caption repeats with the headings, so that every page says which table it shows.
#let draw-table(item) = block(above: 14pt, below: 14pt, breakable: not item.whole, {
  if item.rows.len() == 0 { return { caption(item); note(item) } }
  let across(body) = table.cell(
    colspan: item.widths.len(), align: left, stroke: none, inset: (x: 0pt, top: 0pt, bottom: 6pt), body,
  )
  set text(size: item.size * 1pt)
  set table.cell(breakable: false)
  table(
    columns: item.widths.map(width => width * 1pt),
    align: item.numeric.map(numeric => if numeric { right } else { left }),
    table.header(across(text(size: 9pt, caption(item)))),
    ..if item.note != "" { (table.header(level: 2, repeat: false, across(small(prose(item.note)))),) },
    table.header(level: 3, ..item.headings.map(words => table.cell(
      fill: header-fill, stroke: hairline, strong(prose(words)),
    ))),
    ..body-cells(item),
  )
})

#let draw-picture(item) = block(above: 14pt, below: 14pt, breakable: false, {
  block(below: 6pt, { caption(item); note(item) })
  image(bytes(item.svg), format: "svg", width: item.width * 1pt, height: item.height * 1pt)
})

#let draw = (text: draw-text, facts: draw-facts, table: draw-table, picture: draw-picture)

#let title-block = {
  if several { v(50pt) }
  block(below: if several { 24pt } else { 12pt }, text(
    size: if several { 22pt } else { 17pt }, weight: "bold", fill: accent, prose(report.title),
  ))
  let entries = report.title_block.entries
  if entries.len() > 0 {
    table(
      columns: (1fr,) * report.title_block.columns,
      stroke: 0.6pt + accent,
      inset: 6pt,
      ..entries.map(entry => table.cell(colspan: entry.span, {
        small(entry.label)
        linebreak()
        prose(entry.value)
      })),
    )
  }
  if several {
    v(20pt)
    block(sticky: true, text(size: 13pt, weight: "bold", fill: accent)[Contents])
    show outline.entry: set block(above: 8pt)
    outline(title: none)
  }
}

#let draw-section(section) = {
  if section.new_page and several { pagebreak(weak: true) }
  heading(prose(section.title))
  block(sticky: true, above: 0pt, {
    [#metadata(section.running)<section>]
    if section.subtitle != "" { block(width: section.measure * 1pt, text(fill: quiet, prose(section.subtitle))) }
  })
  for item in section.items { draw.at(item.kind)(item) }
}

// Sections on the same paper follow one another without a page break.
#for (index, run) in report.runs.enumerate() {
  on-paper(run.paper, {
    if index == 0 { title-block }
    for number in run.sections { draw-section(report.sections.at(number)) }
  })
}
