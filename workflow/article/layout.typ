// How the article looks, and the pieces that show a build. All that is measured comes from build.json.

#let build = json("build.json")
#let claims = build.claims.map(row => (row.id, row)).to-dict()
#let holds(..ids) = ids.pos().all(id => id in claims and claims.at(id).verdict == "reproduced")
#let grey = luma(80)
#let colours = ("reproduced": rgb("#006b4f"), "not reproduced": rgb("#b02000"), "inconclusive": grey)

#let article(title: "", body) = {
  set document(title: title, author: "The netalloc developers", date: none, keywords: build.stamp)
  set page(paper: "a4", margin: (x: 22mm, y: 22mm), numbering: "1")
  set text(font: ("Libertinus Serif", "New Computer Modern Math", "DejaVu Sans Mono"), size: 10.5pt, lang: "en", region: "gb")
  set par(justify: true, leading: 0.58em)
  set heading(numbering: "1.1")
  show heading: set block(above: 1.4em, below: 0.8em)
  show link: set text(fill: rgb("#005a8c"))
  set table(stroke: (_, y) => (bottom: if y == 0 { 0.7pt } else { 0.3pt + luma(200) }), inset: (x: 4pt, y: 3.5pt))
  show table: set par(justify: false)
  show table.cell.where(y: 0): strong
  body
}

// Our own plain text, in which y_ij has a subscript and `name` is code. Never for text from the config.
#let notation(words) = {
  let words = words.replace(regex("(^|[ (])-(\\d)"), m => m.captures.at(0) + "−" + m.captures.at(1))
  let words = words.replace(regex("(Eqs?|Figs?)\\. "), m => m.captures.at(0) + ".\u{a0}").replace(" %", "\u{a0}%")
  show "W̃": $tilde(W)$
  show regex("\\b\\p{L}²?_([\\p{L}]+|[<>])"): it => {
    let (base, index) = it.text.split("_")
    [#base#sub(typographic: false, index)]
  }
  for (k, part) in words.split("`").enumerate() { if calc.odd(k) { raw(part) } else { part } }
}

#let verdict(row) = {
  text(fill: colours.at(row.verdict, default: rgb("#9a5200")), weight: "bold", row.verdict)
  if row.kind != "simulation" [ (#row.kind)]
}
#let number(name) = name.trim("fig", at: start).trim("0", at: start)
#let small(body) = { set par(justify: false); text(size: 8.5pt, fill: grey, body) }

#let shown(name, caption: none) = {
  let each = build.figures.at(name)
  if caption != none { each.caption = caption }
  let label = if each.in_paper [Figure #number(name).] else [#raw(name).]
  block(breakable: false, above: 1.4em, below: 0.8em, {
    layout(area => {
      let natural = measure(image(each.file))
      let factor = calc.min(0.95, area.width / natural.width, 135mm / natural.height)
      align(center, image(each.file, width: factor * natural.width, alt: each.caption))
    })
    text(size: 9.5pt)[*#label* #notation(each.caption)]
    if each.parameters != "" { parbreak(); small[Parameters: #each.parameters.] }
  })
}

#let verdicts(name) = {
  set text(size: 8.5pt)
  let rows = build.claims.filter(row => row.figure == name)
  if rows.len() > 0 {
    table(columns: (1fr, 33mm), table.header([Statement], [Verdict]),
      ..rows.map(row => (notation(row.claim), verdict(row))).flatten())
  }
}

// `words` takes the finding's numbers and the figure's parameters. It is left out unless the data bear it out.
#let finding(name, question, words, caption: none) = if name in build.findings { block(breakable: false, above: 1.4em, {
  heading(level: 2, question)
  let found = build.findings.at(name)
  if "withheld" in found [We draw no conclusion here: #found.withheld.] else {
    words(found, build.figures.at(name).values.pairs().map(((key, value)) => (key, value.replace("-", "−"))).to-dict())
  }
  shown(name, caption: caption)
}) }

#let plain-table(rows, columns) = {
  set text(size: 9pt)
  table(columns: columns, table.header(..rows.first()), ..rows.slice(1).flatten().map(notation))
}
