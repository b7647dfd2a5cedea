"""What every other package uses: errors, arguments, files, control, numbers and prose."""
