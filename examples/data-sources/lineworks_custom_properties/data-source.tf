data "lineworks_custom_properties" "all" {}

output "custom_property_names" {
  value = data.lineworks_custom_properties.all.custom_properties[*].name
}
