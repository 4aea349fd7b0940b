data "lineworks_group" "release" {
  name = "リリース連絡"
}
