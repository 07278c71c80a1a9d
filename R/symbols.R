# Signs and letters beyond Latin-1, which R's pdf() device and pdflatex cannot set.

# Each has its code point, its nearest plain text and its name in TeX's mathematics.
symbol_table <- local({
  greek <- c(
    "alpha", "beta", "gamma", "delta", "epsilon", "zeta", "eta", "theta", "iota", "kappa", "lambda",
    "mu", "nu", "xi", "omicron", "pi", "rho", "sigma", "sigma", "tau", "upsilon", "phi", "chi",
    "psi", "omega"
  )
  capitals <- paste0(toupper(substr(greek, 1, 1)), substring(greek, 2))
  # TeX has no name for a capital that looks like a Latin one.
  latin <- strsplit("AB..EZH.IK.MN.O.P..T..X..", "")[[1]]
  signs <- matrix(ncol = 3, byrow = TRUE, c(
    "2265", ">=", "\\geq", "2267", ">=", "\\geq", "2a7e", ">=", "\\geq",
    "2264", "<=", "\\leq", "2266", "<=", "\\leq", "2a7d", "<=", "\\leq",
    "2260", "!=", "\\neq", "2248", "~", "\\approx", "223c", "~", "\\sim", "221e", "Inf", "\\infty",
    "2212", "-", "-", "2191", "(up)", "\\uparrow", "2193", "(down)", "\\downarrow",
    "2192", "->", "\\rightarrow", "2190", "<-", "\\leftarrow", "2206", "Delta", "\\Delta",
    "207a", "+", "^+", "207b", "-", "^-", "2032", "'", "'", "2009", " ", "\\,", "202f", " ", "\\,",
    "03bc", "\u00b5", "\\mu", "03bf", "o", "o",
    "2010", "-", "\\mbox{-}", "2011", "-", "\\mbox{-}", "2013", "-", NA, "2014", "-", NA,
    "2018", "'", NA, "2019", "'", NA, "201c", "\"", NA, "201d", "\"", NA, "2026", "...", NA
  ))
  raised <- c(0, 4:9)
  data.frame(
    code = c(strtoi(signs[, 1], 16), 0x3b1 + 0:24, 0x391 + 0:24, 0x2070 + raised, 0x2080 + 0:9),
    plain = c(signs[, 2], greek, capitals, paste0("^", raised), 0:9),
    tex = c(
      signs[, 3], paste0("\\", greek),
      ifelse(latin == ".", paste0("\\", capitals), sprintf("\\mathrm{%s}", latin)),
      paste0("^", raised), paste0("_", 0:9)
    )
  )
})

# Passes each distinct character beyond ASCII through `spell`, and keeps the text's attributes.
respell <- function(text, spell) {
  odd <- which(grepl("[^\001-\177]", text, useBytes = TRUE))
  if (length(odd) == 0) {
    return(text)
  }
  distinct <- unique(text[odd])
  spelled <- vapply(enc2utf8(distinct), function(one) {
    codes <- utf8ToInt(one)
    if (anyNA(codes)) {
      return(one)
    }
    characters <- intToUtf8(codes, multiple = TRUE)
    characters[codes > 127] <- vapply(characters[codes > 127], spell, "")
    paste(characters, collapse = "")
  }, "")
  replace(text, odd, spelled[match(text[odd], distinct)])
}

symbol_as <- function(character, form) {
  symbol_table[[form]][match(utf8ToInt(character), symbol_table$code)]
}

# The nearest plain text, or else the code point, so that different labels stay different.
plain_symbol <- function(character) {
  near <- c(symbol_as(character, "plain"), iconv(character, "UTF-8", "ASCII//TRANSLIT"))
  c(near[!is.na(near) & !grepl("?", near, fixed = TRUE)], code_point(character))[1]
}

code_point <- function(character) sprintf("<U+%04X>", utf8ToInt(character))

# Markdown for a character on its way to LaTeX. Whether the engine can set it is asked of TeX.
latex_symbol <- function(character) {
  if (utf8ToInt(character) < 256) {
    return(character)
  }
  tex <- symbol_as(character, "tex")
  if (!is.na(tex)) {
    return(sprintf("`\\ensuremath{%s}`{=latex}", tex))
  }
  plain <- plain_symbol(character)
  sprintf(
    paste0(
      "`\\ifdefined\\Umathchar %1$s\\else\\ifcsname u8:\\detokenize{%1$s}\\endcsname{}%1$s",
      "\\else{}%2$s\\allowbreak\\fi\\fi{}`{=latex}"
    ),
    character, if (grepl("^[[:alnum:] ./()-]+$", plain)) plain else code_point(character)
  )
}
