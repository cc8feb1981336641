"""Reads a drawing back as a person would: by its shapes, and by the numbers on its axes."""

from xml.etree import ElementTree

from reports.drawings import figures_for


class Drawing:
    def __init__(self, figure):
        self.figure, self.root = figure, ElementTree.fromstring(str(figure.svg))
        self.elements = list(self.root)
        self.texts = [element.text for element in self.elements if element.tag.endswith("}text")]

    def shapes(self, role):
        return [element for element in self.elements if element.get("data-role") == role]

    def points(self, role):
        return [point for shape in self.shapes(role) for point in points_of(shape)]

    def scale(self, direction, panel=0):
        """A function from a place on the canvas to the number that the axis shows there."""
        panels = []
        for tick in self.shapes(f"{direction}-tick"):
            label = self.elements[self.elements.index(tick) + 1].text
            place = points_of(tick)[0][direction == "y"]
            if not panels or (direction == "y" and place > panels[-1][-1][0]):
                panels.append([])
            panels[-1].append((place, float(label.replace("−", "-").replace("\N{NARROW NO-BREAK SPACE}", ""))))
        (start, low), (end, high) = panels[panel][0], panels[panel][-1]
        return lambda place: low + (high - low) * (place - start) / (end - start)

    def heights(self, role, panel=0):
        scale = self.scale("y", panel)
        return [scale(y) for _, y in self.points(role)]


def points_of(shape):
    if shape.get("points"):
        return [tuple(map(float, point.split(","))) for point in shape.get("points").split()]
    if shape.get("cx"):
        return [(float(shape.get("cx")), float(shape.get("cy")))]
    x, y, width, height = (float(shape.get(name, 0)) for name in ("x", "y", "width", "height"))
    return [(x, y), (x + width, y + height)]


def by_tag(judged):
    return {record["tag"]: record for record in judged.records}


def drawn(judged, tag, title, system="si"):
    """The one drawing in a record's dossier whose title starts so."""
    figures = figures_for(tag, judged.results, system, by_tag(judged))
    (figure,) = (figure for figure in figures if figure.title.startswith(title))
    return Drawing(figure)
