data "lineworks_levels" "all" {}

output "level_names" {
  value = data.lineworks_levels.all.levels[*].name
}
