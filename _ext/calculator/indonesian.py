"""The library's messages in Indonesian, by their English templates."""

INDONESIAN = {
    # The form
    "choose at least one": "pilih sedikitnya satu",
    "{text!r} is not one of the choices": "{text!r} tidak ada dalam pilihan",
    "fill this in": "bagian ini harus diisi",
    "the table has one column of rates, which cannot be both sexes': state no sex to use it for both": (
        "tabel ini hanya punya satu kolom, yang tidak mungkin milik pria dan wanita sekaligus: pilih “Tidak "
        "disebut” untuk memakainya bagi keduanya"
    ),
    "give your premium, your reserves, or both": "isikan premi Anda, cadangan Anda, atau keduanya",
    "What you pasted": "Data yang Anda tempel",
    "its fields are not this form's": "isiannya bukan isian formulir ini",
    "this link is from a later edition of the book, or is damaged": (
        "tautan ini berasal dari edisi buku yang lebih baru, atau rusak"
    ),
    "this link is damaged, or was cut short: ask for it again": (
        "tautan ini rusak atau terpotong: mintalah tautannya lagi"
    ),
    "the first life has no table of your own": "tertanggung pertama tidak memakai tabel Anda sendiri",
    "open a file, or paste a table": "buka berkas, atau tempel sebuah tabel",
    "{text!r} is not a rate: write 2.5%, 2,5% or 0.025": "{text!r} bukan persentase: tulis 2,5% atau 0,025",
    "{text} would be {percent}: for {text} percent write {text}%": (
        "{text} berarti {percent}: untuk {text} persen, tulis {text}%"
    ),
    "{text} would be {percent}: for {text} percent write {text}%, or {percent} if you mean that": (
        "{text} berarti {percent}: untuk {text} persen, tulis {text}%; atau tulis {percent} jika memang itu maksudnya"
    ),
    "a rate must be below 100%, and above -100%, but is {text}": (
        "nilainya harus di bawah 100% dan di atas -100%, bukan {text}"
    ),
    "{text!r} is not an amount above 0: write 150000000 or 150.000.000": (
        "{text!r} bukan jumlah uang di atas 0: tulis 150000000 atau 150.000.000"
    ),
    "{text!r} is not a whole number from {low} to {high}": "{text!r} bukan bilangan bulat dari {low} sampai {high}",
    "{text!r} is not a number: write 0.00022, 0,00022 or 2.2e-4": (
        "{text!r} bukan bilangan: tulis 0,00022 atau 2,2e-4"
    ),
    "{text!r} is not a number: write 7545145.97 or 7.545.145,97": (
        "{text!r} bukan bilangan: tulis 7545145,97 atau 7.545.145,97"
    ),
    # Mortality and lives
    'tmi1999 has a table for each sex: give `sex="male"` or `sex="female"`': (
        'TMI 1999 punya tabel untuk tiap jenis kelamin: pilih `sex="male"` atau `sex="female"`'
    ),
    "{name} must be finite and {limit}, but is {number:g}": "{name} harus berhingga dan {limit}, bukan {number:g}",
    "{name} must be below 1, but is {number:g}": "{name} harus di bawah 1, bukan {number:g}",
    "at least {low:g}": "paling sedikit {low:g}",
    "above {low:g}": "di atas {low:g}",
    "below {end:g}": "di bawah {end:g}",
    "at most {age}": "paling banyak {age}",
    "age must be at least {first} and {limit}, but is {value}": (
        "usia harus paling sedikit {first} dan {limit}, bukan {value}"
    ),
    "age {value} is outside the table, which runs from {first} to {last}": (
        "usia {value} berada di luar tabel, yang memuat usia {first} sampai {last}"
    ),
    "age {value} is outside the ages at selection, {first} to {last}; the table's .ultimate has the rates "
    "after selection": ("usia {value} berada di luar usia seleksi, yaitu {first} sampai {last}"),
    "a life selected at {x} has no rates until {start} years later: give Life a duration": (
        "untuk usia seleksi {x}, tabel baru memuat peluang {start} tahun kemudian"
    ),
    "the table is open and stops after age {last}; {remedy}": (
        "tabel belum ditutup dan berhenti setelah usia {last}; {remedy}"
    ),
    "`close=True` makes death certain in its last year of age": (
        "`close=True` membuat kematian pasti pada usia terakhirnya"
    ),
    "G and H are too small for life to end": "G dan H terlalu kecil, sehingga hidup tidak pernah berakhir",
    "this needs ages that are not covered: {gap}": "perhitungan ini memerlukan usia yang tidak tersedia: {gap}",
    "age {age} is not covered: {gap}": "usia {age} tidak tersedia: {gap}",
    "q is 1 at age {age}, so no one is left for the lower rates after it": (
        "q bernilai 1 pada usia {age}, sehingga tidak ada yang tersisa untuk peluang sesudahnya"
    ),
    "l needs at least two ages, and must start above 0": (
        "l memerlukan sedikitnya dua usia, dan harus dimulai di atas 0"
    ),
    # The contract
    "{what} (at position {position})": "{what} (pada urutan {position})",
    "{name} must be 0 or more, and at most {high:g}, but is {value}": (
        "nilainya harus dari 0 sampai {high:g}, bukan {value} ({name})"
    ),
    "{name} must be a fraction, at least 0 and below 1 (for 2.5% write 0.025), but is {value}": (
        "{name} harus paling sedikit 0 dan di bawah 100%, bukan {value}"
    ),
    "the initial expense": "biaya penutupan",
    "the collection expense": "biaya pengumpulan",
    "the maintenance expense": "biaya pemeliharaan",
    "the paid_up expense": "biaya setelah lunas",
    "the Zillmer rate": "tingkat Zillmer",
    "`premium_term` ({m}) may not exceed `term` ({n})": "`premium_term` ({m}) tidak boleh melebihi `term` ({n})",
    "Zillmer's years ({k}) may not exceed the premium term ({m})": (
        "masa Zillmer ({k}) tidak boleh melebihi masa bayar ({m})"
    ),
    "the sum diverges, or is too large to hold, at i = {i}": (
        "pada i = {i}, jumlahnya tidak konvergen atau terlalu besar"
    ),
    "the policy can outlast {years:,} years: end the table with `until=`": (
        "polis dapat berlangsung lebih dari {years} tahun: batasi dengan `until=`"
    ),
    "at i = {i} the reserve at t = {t} is the difference of two huge values, and loses its digits: use Retrospective": (
        "pada i = {i}, cadangan di t = {t} adalah selisih dua nilai yang sangat besar, sehingga tidak teliti"
    ),
    "no policy is in force at t = {t}: the lives cannot last that long": (
        "tidak ada polis yang masih berlaku pada t = {t}: tertanggung tidak mungkin hidup selama itu"
    ),
    "the policy is not in force when alive={state}": "polis tidak berlaku lagi dalam keadaan itu (hidup: {state})",
    "{name} is not supported with {what}; use NetLevel or PremiumSufficiency": (
        "metode {name} tidak dapat dipakai untuk {what}; gunakan Prospektif atau Premium sufficiency"
    ),
    "a Contingent status": "status kontingen",
    "a LastSurvivor status": "status last survivor",
    "a status that can be in force in several states, as this LastSurvivor can": (
        "status last survivor, yang dapat berlaku dalam beberapa keadaan"
    ),
    "a status that can be in force in several states, as this Contingent can": (
        "status kontingen ini, yang dapat berlaku dalam beberapa keadaan"
    ),
    "premiums more often than yearly": "premi yang lebih sering daripada tahunan",
    # What the workbook and the slip finder cover
    "{tool} needs a Policy, not {given}": "{tool} memerlukan Policy, bukan {given}",
    "{tool} does not cover {what}. It covers one yearly policy with level benefits, at whole ages, on one "
    "life or two: joint, or last survivor": (
        "{tool} tidak mencakup {what}. Cakupannya adalah satu polis tahunan dengan manfaat tetap dan usia bulat, "
        "untuk satu atau dua jiwa: gabungan atau last survivor"
    ),
    "the workbook": "buku kerja Excel",
    "the slip finder": "pencari kekeliruan",
    "payments more often than yearly": "pembayaran yang lebih sering daripada tahunan",
    "a select table": "tabel seleksi",
    "mortality under which lives outlast age 400": "mortalita yang memungkinkan hidup melewati usia 400",
    "so great an age on a law": "usia setinggi itu pada hukum mortalita",
    "the workbook does not cover values too large or too small for a spreadsheet to hold": (
        "buku kerja Excel tidak mencakup nilai yang terlalu besar atau terlalu kecil bagi lembar kerja"
    ),
    "t = {t} is past the term of {n} years": "t = {t} melewati masa asuransi {n} tahun",
    "{name} must be a finite number, but is {value}": "nilainya harus bilangan berhingga, bukan {value} ({name})",
    # Places in a file
    "row {row}, column {column}": "baris {row}, kolom {column}",
    "sheet {name!r}": "lembar {name!r}",
    "column {letter}": "kolom {letter}",
    "{first} and {count} more": "{first} dan {count} lainnya",
    "male": "pria",
    "female": "wanita",
    "q, p or l": "q, p, atau l",
    "{place}, age {age}: {problem}": "{place}, usia {age}: {problem}",
    # A file
    "is over the limit of {limit}: copy the table to a file of its own": (
        "melebihi batas {limit}: salin tabelnya ke berkas tersendiri"
    ),
    "{rows:,} rows and {cells:,} cells a sheet": "{rows} baris dan {cells} sel per lembar",
    "{count:,} lines": "{count} baris",
    "{size} MB unpacked": "{size} MB setelah dibuka",
    "is a PDF: copy the table with its headings, and paste it into a text file": (
        "berupa PDF: salin tabelnya beserta judul kolom, lalu tempel"
    ),
    "has no sheet {name!r}; its sheets are {listed}": "tidak punya lembar {name!r}; lembarnya adalah {listed}",
    "is empty": "kosong",
    "is not a readable CSV file: {error}": "bukan berkas CSV yang dapat dibaca: {error}",
    "row {index} has {values} values under {headings} headings, so its columns cannot be told apart: separate"
    " them with semicolons": (
        "baris {index} berisi {values} nilai di bawah {headings} judul, sehingga kolomnya tidak dapat dibedakan: "
        "pisahkan dengan titik koma"
    ),
    "row {index} has {count} values under {headings} headings, so its columns cannot be told apart: separate "
    "them with semicolons, or put quotes around numbers with commas": (
        "baris {index} berisi {count} nilai di bawah {headings} judul, sehingga kolomnya tidak dapat dibedakan: "
        "pisahkan dengan titik koma, atau apit bilangan berkoma dengan tanda petik"
    ),
    "is a damaged workbook: open it and save it again as .xlsx": "rusak: buka, lalu simpan ulang sebagai .xlsx",
    "is not a readable workbook ({error}), or has a password: save it as .xlsx or .csv": (
        "tidak dapat dibaca ({error}), atau memakai kata sandi: simpan sebagai .xlsx atau .csv"
    ),
    # Which column of a table
    "columns {listed} hold different ages, and either could belong to {heading!r}: delete one": (
        "kolom {listed} memuat usia yang berbeda, dan keduanya mungkin milik {heading!r}: hapus salah satunya"
    ),
    "has no sheets: leave out `sheet=`": "tidak terbagi atas lembar: kosongkan `sheet=`",
    "has no column of calendar years: leave out `year=`": "tidak punya kolom tahun kalender: kosongkan `year=`",
    "holds the years {first} to {last}: choose one with `year=`": (
        "memuat tahun {first} sampai {last}: pilih satu pada `year=`"
    ),
    "holds no table: it needs a column of ages and a column of q, p or l, one row per age": (
        "tidak berisi tabel: diperlukan kolom usia dan kolom q, p, atau l, satu baris untuk tiap usia"
    ),
    "has no column of whole ages headed usia, umur, age or x; it has {listed}. Pass `first_age=` for the "
    "first row's age, with `column=` and `kind=` for the column to read": (
        "tidak punya kolom usia bulat berjudul usia, umur, age, atau x; yang ada {listed}. Isikan usia baris "
        "pertama pada `first_age=`, serta `column=` dan `kind=` untuk kolom yang dibaca"
    ),
    "has no column headed as mortality, {kind}; it has {listed}. If one is, name it with `column=` and `kind=`": (
        "tidak punya kolom berjudul mortalita, yaitu {kind}; yang ada {listed}. Jika salah satunya mortalita, isi"
        " `column=` dan `kind=`"
    ),
    "has no {sex} rates: by its headings, titles or name it has only {listed}": (
        "tidak memuat peluang untuk {sex}: menurut judul atau namanya, hanya ada {listed}"
    ),
    "has no column marked {sex}; it has {listed}. Choose one with `column=`": (
        "tidak punya kolom bertanda {sex}; yang ada {listed}. Pilih satu pada `column=`"
    ),
    "holds more than one table: {listed}. Choose with {how}": (
        "memuat lebih dari satu tabel: {listed}. Pilih dengan {how}"
    ),
    "has no column {name!r}; it has {listed}": "tidak punya kolom {name!r}; yang ada {listed}",
    '`sex="male"` or `sex="female"`': '`sex="male"` atau `sex="female"`',
    "a file of its own, since they lie one above the other": (
        "menyalinnya ke berkas tersendiri, karena tabel-tabel itu bersusun"
    ),
    "{why}. To read column {letter} alone, name it with `column=`": (
        "{why}. Untuk membaca kolom {letter} saja, isikan pada `column=`"
    ),
    "{place}, age {age}: q is {own:.6g}, but {other} gives {q:.6g}, which is more than rounding explains. "
    "Mend the file, or choose one with `column=`": (
        "{place}, usia {age}: q bernilai {own:.6g}, tetapi {other} memberi {q:.6g}; selisihnya melebihi "
        "pembulatan. Perbaiki berkasnya, atau pilih satu pada `column=`"
    ),
    # A table's cells
    "is an abridged table, with ages in groups: it needs a rate for every single year of age": (
        "berupa tabel ringkas dengan kelompok usia: diperlukan peluang untuk setiap tahun usia"
    ),
    "{place}: the mark in {text!r} could be a decimal or a thousands mark; write the column without thousands marks": (
        "{place}: tanda pada {text!r} dapat berarti desimal atau ribuan; tulis kolom itu tanpa pemisah ribuan"
    ),
    "{place}: the age must be a whole number up to {max_age}, but is {text!r}": (
        "{place}: usia harus bilangan bulat sampai {max_age}, bukan {text!r}"
    ),
    "{place}: age {age} is repeated from row {row_number}": "{place}: usia {age} sudah ada pada baris {row_number}",
    "{place}: age {lost} is missing between {before} and {age}": (
        "{place}: usia {lost} tidak ada di antara {before} dan {age}"
    ),
    "`first_age=` is for files with no ages, and this one's start at {age}": (
        "`first_age=` hanya untuk tabel tanpa kolom usia, sedangkan usia di sini dimulai dari {age}"
    ),
    "{text!r} has no % or ‰, while other rates do": (
        "{text!r} tidak memakai % atau ‰, sedangkan peluang lain memakainya"
    ),
    "the cell holds a formula with no saved value; open the workbook in a spreadsheet and save it": (
        "sel berisi rumus tanpa hasil tersimpan; buka berkasnya di Excel, lalu simpan"
    ),
    "{text!r} is not a number": "{text!r} bukan bilangan",
    "the cell is empty": "selnya kosong",
    "{place}, age {age}: the cell is empty": "{place}, usia {age}: selnya kosong",
    "{kind} cannot be negative, but is {text}": "{kind} tidak boleh negatif, tetapi bernilai {text}",
    "l cannot rise, but goes from {before:f} to {value:f}": (
        "l tidak boleh naik, tetapi berubah dari {before:f} menjadi {value:f}"
    ),
    "mend the cell": "perbaiki sel itu",
    "if the source gives rates per {scale}, as they seem, pass `scale={scale}`": (
        "tampaknya peluangnya per {scale}; jika benar, isikan `scale={scale}`"
    ),
    "{kind} cannot exceed 1, but is {value:f}; {advice}": (
        "{kind} tidak boleh melebihi 1, tetapi bernilai {value:f}; {advice}"
    ),
    "death is certain at the age before, so no one is left for this rate": (
        "kematian sudah pasti pada usia sebelumnya, sehingga tidak ada yang tersisa untuk peluang ini"
    ),
    "column {letter} ({heading!r}) does not look like q, p or l. If it is one of them, say which with `kind=`": (
        "kolom {letter} ({heading!r}) tidak tampak seperti q, p, atau l. Jika memang salah satunya, pilih pada `kind=`"
    ),
    "the text over column {letter} says per {per:.0f}, but its rates look like fractions: pass `scale=1`, or "
    "`scale={per:.0f}` if they are not": (
        "judul kolom {letter} menyebut per {per:.0f}, tetapi nilainya tampak seperti pecahan: isikan `scale=1`, "
        "atau `scale={per:.0f}` jika bukan"
    ),
    "read as {kind}, column {letter} says that {doubt}, so it may not be mortality. If it is, say what it "
    "holds with `kind=`": (
        "jika dibaca sebagai {kind}, kolom {letter} menyatakan bahwa {doubt}, jadi mungkin bukan mortalita. Jika "
        "memang mortalita, pilih pada `kind=`"
    ),
    "most lives die each year": "sebagian besar orang meninggal tiap tahun",
    "death rates fall with age, as rates of resignation do": (
        "peluang kematian turun seiring usia, seperti peluang mengundurkan diri"
    ),
    # An export from mort.soa.org
    "is an export from mort.soa.org, which says what it holds: leave out {what}": (
        "berasal dari mort.soa.org, yang sudah menerangkan isinya: kosongkan {what}"
    ),
    "is the table {name!r}, which is not {sex}": "adalah tabel {name!r}, yang bukan untuk {sex}",
    "has a scaling factor of {factor}, which is not supported": ("memakai faktor skala {factor}, yang tidak didukung"),
    "{place}: {cell!r} is not a number, or not in its place": "{place}: {cell!r} bukan bilangan, atau salah letak",
    "it holds {content}, not death rates": "isinya {content}, bukan peluang kematian",
    "by its name it holds factors or another kind of rate, not death rates": (
        "menurut namanya, isinya faktor atau peluang lain, bukan peluang kematian"
    ),
    "it has rates by calendar year or by month, which are not supported": (
        "peluangnya menurut tahun kalender atau bulan, yang tidak didukung"
    ),
    "it has select rates with no ultimate table": "isinya peluang seleksi tanpa tabel ultima",
    "it holds several tables: {listed}": "isinya beberapa tabel: {listed}",
    "{listed}. Choose one of the tables by age with {how}": (
        "{listed}. Pilih salah satu tabel menurut usia pada {how}"
    ),
    "{part!r} is not one of its tables: {listed}": "{part!r} bukan salah satu tabelnya: {listed}",
    "it does not list every age": "tidak semua usia tercantum",
    "it does not list every age at selection": "tidak semua usia seleksi tercantum",
    "it {abridged}. soa_table(..., interpolate=True) spreads it over them": (
        "isinya {abridged}. Di Python, soa_table(..., interpolate=True) dapat menguraikannya"
    ),
    # A reader's own reserves
    "has no column of years headed t, Tahun or Year, with the reserves beside it": (
        "tidak punya kolom tahun berjudul t, Tahun, atau Year, dengan cadangan di sebelahnya"
    ),
    "{place}: {text!r} is not a year": "{place}: {text!r} bukan tahun",
    "has such reserves in the sheets {listed}: choose one with `reserve_sheet`": (
        "memuat cadangan itu pada lembar {listed}: pilih satu dengan `reserve_sheet`"
    ),
    "has more than one column that may be the reserves: {listed}. Choose one with `reserve_column`": (
        "punya lebih dari satu kolom yang mungkin berisi cadangan: {listed}. Pilih satu dengan `reserve_column`"
    ),
    "has no column of reserves by that method, or of that name; it has {listed}. Check the `method`, or "
    "choose one with `reserve_column`": (
        "tidak punya kolom cadangan untuk metode itu; yang ada {listed}. Periksa `method`, atau pilih satu dengan"
        " `reserve_column`"
    ),
    "{place}: {text!r} is not a number": "{place}: {text!r} bukan bilangan",
    "{place}: t = {t} is there twice": "{place}: t = {t} muncul dua kali",
    "{place}: t = {t} is past the term of {n} years": "{place}: t = {t} melewati masa asuransi {n} tahun",
}
