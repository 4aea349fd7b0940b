output "loops" {
  # [["dev", "sales"]]
  value = provider::lineworks::loops({ osaka = "sales", sales = "dev", dev = "sales" })
}
