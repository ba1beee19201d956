"""The languages of what goes to a customer. Each but English has a catalogue in reports/kit/language/."""

ENGLISH = "en"

LANGUAGES = {
    "en": ("English",),
    "de": ("Deutsch", "German"),
    "nl": ("Nederlands", "Dutch"),
    "fr": ("Français", "French"),
    "it": ("Italiano", "Italian"),
    "zh": ("中文", "Chinese"),
}
"""By code: its own name, then its English one."""
