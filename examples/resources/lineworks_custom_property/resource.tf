resource "lineworks_custom_property" "work_style" {
  name         = "work_style"
  display_name = "勤務形態"
  type         = "STRING"

  options = [
    { name = "office", display_name = "出社" },
    { name = "remote", display_name = "在宅", i18n_display_names = { en_US = "Remote" } },
  ]
}
