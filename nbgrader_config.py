"""The course's one settings file, read by `autograder` and by nbgrader alike."""

c = get_config()

# The hidden problems are drawn from this number. Keep it from students; changing it regrades.
c.Unimodal.seed = 730914562018

# Set this to refuse to grade where student code can't be confined (docs/safety.md).
c.Unimodal.require_confinement = False

# What a notebook may use. docs/safety.md lists every limit and its default.
# c.Limits.cell_seconds = 5
# c.Limits.memory_mb = 1024

# The rest joins nbgrader's own commands to this grader, and needs no changes.
c.CourseDirectory.release_directory = "assignments"
c.CourseDirectory.solution_directory = "solutions"
c.Autograde.exporter_class = "autograder.stock.autograde.SubmissionExporter"
c.Autograde.sanitize_preprocessors = []
c.Autograde.autograde_preprocessors = [
    "autograder.stock.autograde.Mark",
    "nbgrader.preprocessors.AssignLatePenalties",
]
c.GenerateFeedback.exporter_class = "autograder.stock.feedback.FeedbackExporter"
c.GenerateFeedback.preprocessors = []
