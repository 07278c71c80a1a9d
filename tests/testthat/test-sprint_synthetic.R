synthetic <- simulate_sprint(seed = 1)[1:12, ]

test_that("either the class or the column marks a data frame as synthetic", {
  expect_true(is_synthetic(synthetic["AGE"]))
  expect_true(is_synthetic(as.data.frame(synthetic)))
  expect_true(is_synthetic(data.frame(synthetic = c(NA, 0, 1))))
  expect_false(is_synthetic(data.frame(SYNTHETIC = 0, SYNTHETIC_TOO = 1)))
  expect_false(is_synthetic(tiny_trial()))
  expect_false(is_synthetic(list(SYNTHETIC = 1)))
  expect_false(is_synthetic(NULL))
})

test_that("the marks survive write.csv()", {
  path <- withr::local_tempfile(fileext = ".csv")
  utils::write.csv(synthetic, path)
  expect_equal(read_sprint(path), synthetic)
  expect_equal(read_sprint(path, path), synthetic)
  expect_true(is_synthetic(utils::read.csv(path)))
})

test_that("any one mark restores the class and the column", {
  ids_only <- as.data.frame(synthetic)[sprint_columns]
  expect_identical(read_sprint(ids_only), synthetic)

  renamed <- with_cell(synthetic, "MASKID", 1:12, LETTERS[1:12])
  expect_identical(read_sprint(as.data.frame(renamed)), renamed)
  expect_identical(read_sprint(renamed[sprint_columns]), renamed)

  expect_s3_class(
    read_sprint(tiny_baseline(), cbind(tiny_outcomes(), SYNTHETIC = 1)), "adasplit_synthetic"
  )
})

test_that("printing says first that the data are synthetic", {
  ids <- synthetic[c("MASKID", "SYNTHETIC")]
  expect_snapshot({
    ids
    print(ids, n = 2, row.names = FALSE)
    print(ids[0, ])
    show_refusal(print(ids, n = -1))
  })
  expect_output(expect_invisible(print(ids, n = Inf)), "SYN00012")
})
