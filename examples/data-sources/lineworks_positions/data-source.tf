data "lineworks_positions" "all" {}

output "position_names" {
  value = data.lineworks_positions.all.positions[*].name
}
