# By domain ID.
terraform import lineworks_directory.company 10000001
