"""A stand-in for the window, for testing one part of an editor."""

from offshore_risk_gui.model.subject import Subject


class FakeHost:
    """Keeps an undo list and records what the view asked. `check(analysis, study)` gives the problems."""

    def __init__(self, study, analysis_id=None, check=lambda analysis, study: ()):
        self.study, self.analysis_id, self.check = study, analysis_id, check
        self.view = None
        self.result = None
        self.link_values = {}
        self.link_to_choose = None
        self.history, self.selected, self.refusals, self.visited, self.questions = [], [], [], [], []

    @property
    def analysis(self):
        return self.study.analysis(self.analysis_id) if self.analysis_id else self.study

    @property
    def titles(self):
        return [title for title, _ in self.history]

    def attach(self, view):
        self.view = view
        self.show()
        return view

    def show(self):
        problems = tuple(self.check(self.analysis, self.study))
        self.view.show_subject(Subject(self.study, self.analysis, self.result, problems, self.link_values))

    def apply(self, title, study):
        self.history.append((title, self.study))
        self.study, self.result = study, None
        self.show()

    def undo(self):
        self.study, self.result = self.history.pop()[1], None
        self.show()

    def select(self, record):
        self.selected.append(record)

    def refuse(self, text):
        self.refusals.append(text)

    def go_to(self, record):
        self.visited.append(record)

    def choose_link(self, field, then):
        if self.link_to_choose:
            then(self.link_to_choose)

    def ask(self, question, then):
        self.questions.append((question, then))
