// One SVG drawing on a page of its own size, to be turned into a PNG.
#let picture = json(bytes(sys.inputs.content))
#set page(width: picture.width * 1pt, height: picture.height * 1pt, margin: 0pt, fill: white)
#set text(font: "DejaVu Sans")
#image(bytes(picture.svg), format: "svg", width: 100%, height: 100%)
